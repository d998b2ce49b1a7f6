import type { Site } from './table/site.ts'

export const figma: Site = {
  name: 'Figma',
  icon: 'F',
  color: '#A259FF',
  domains: ['figma.com', 'embed.figma.com'],
  links: {
    'figma-file': {
      kind: 'Design',
      extractors: [String.raw`^/((?:file|design|proto|board|slides|deck)/[A-Za-z\d]+)`],
      idValidator: String.raw`^(?:file|design|proto|board|slides|deck)/[A-Za-z\d]+$`,
      deepLink: 'figma://{id}',
      webLink: 'https://www.figma.com/{id}',
      params: { name: String.raw`^/\w+/\w+/([^/?#]+)`, node: String.raw`[?&]node-id=([\w%:-]+)` },
      title: 'Figma file',
      player: {
        src: [
          'https://embed.figma.com/{id}/{name}?node-id={node?}&embed-host=descry',
          'https://embed.figma.com/{id}?node-id={node?}&embed-host=descry',
        ],
        width: 720,
        height: 480,
        needs: ['storage', 'fullscreen'],
      },
      permalink: 'https://www.figma.com/{id}/{name}?node-id={node?}',
      samples: { 'https://www.figma.com/design/aB1cD2eF3gH4/Tide-clock?node-id=1-2&t=x': 'design/aB1cD2eF3gH4' },
    },
  },
}
