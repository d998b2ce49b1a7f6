import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const kickstarter: Site = {
  name: 'Kickstarter',
  icon: 'K',
  color: '#05CE78',
  domains: ['kickstarter.com', 'kck.st'],
  shareLinks: { 'kck.st/*': 'Kickstarter project' },
  links: {
    'kickstarter-project': {
      kind: 'Project',
      extractors: [
        String.raw`^/projects/([\w-]+/[\w-]+)(?:/(?:description|rewards|faqs|comments|community|creator))?${PATH_END}`,
      ],
      idValidator: String.raw`^[\w-]+/[\w-]+$`,
      deepLink: 'https://www.kickstarter.com/projects/{id}',
      webLink: 'https://www.kickstarter.com/projects/{id}',
      player: { src: 'https://www.kickstarter.com/projects/{id}/widget/video.html', width: 640, height: 360 },
      samples: {
        'https://www.kickstarter.com/projects/keeper/tide-clock?ref=android_project_share': 'keeper/tide-clock',
        'https://www.kickstarter.com/projects/keeper/tide-clock/rewards': 'keeper/tide-clock',
      },
    },
  },
}
