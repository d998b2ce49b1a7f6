import { PATH_END } from './table/path-patterns.ts'
import type { Site } from './table/site.ts'

export const notion: Site = {
  name: 'Notion',
  icon: 'N',
  color: '#191919',
  domains: ['notion.site', 'notion.so'],
  placeholders: { title: /^(?:Notion [-–|] )?(?:The|Your) (?:all-in-one|AI|connected) workspace/ },
  links: {
    'notion-site': {
      kind: 'Page',
      extractors: [
        String.raw`^https?://(?!www\.)(?<id1>[\w-]+)\.notion\.site/(?:ebd/+|[^/?#]*-)?(?<id2>[\da-f]{32})${PATH_END}`,
      ],
      idValidator: String.raw`^[\w-]+/[\da-f]{32}$`,
      deepLink: 'notion://www.notion.so/{id2}',
      webLink: 'https://{id1}.notion.site/{id2}',
      title: 'Notion page',
      player: { src: 'https://{id1}.notion.site/ebd//{id2}', height: 600, needs: ['storage'] },
      samples: {
        'https://lantern.notion.site/Tide-tables-0a1b2c3d4e5f60718293a4b5c6d7e8f9?pvs=4':
          'lantern/0a1b2c3d4e5f60718293a4b5c6d7e8f9',
      },
    },
    // This entry has no player, because Notion allows only published pages in a frame.
    'notion-page': {
      kind: 'Page',
      extractors: [String.raw`^/(?:[\w-]+/)?(?:[^/?#]*-)?([\da-f]{32})${PATH_END}`],
      idValidator: String.raw`^[\da-f]{32}$`,
      deepLink: 'notion://www.notion.so/{id}',
      webLink: 'https://www.notion.so/{id}',
      title: 'Notion page',
      samples: {
        'https://www.notion.so/lantern/Tide-tables-0a1b2c3d4e5f60718293a4b5c6d7e8f9':
          '0a1b2c3d4e5f60718293a4b5c6d7e8f9',
      },
    },
  },
}
