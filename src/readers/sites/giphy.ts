import type { Site } from './table/site.ts'

export const giphy: Site = {
  name: 'GIPHY',
  icon: '◧',
  color: '#6157FF',
  domains: ['giphy.com', 'gph.is'],
  shareLinks: { 'gph.is/*': 'GIF on GIPHY' },
  links: {
    'giphy-gif': {
      kind: 'GIF',
      extractors: [
        String.raw`^/(?:gifs|stickers|clips|embed)/(?:[^/?#]*-)?([A-Za-z\d]+)(?:[/?#]|$)`,
        String.raw`^https?://(?:media\d?|i)\.giphy\.com/(?:media/)?(?:v1\.[\w=-]+/)?([A-Za-z\d]+)[./]`,
      ],
      idValidator: String.raw`^[A-Za-z\d]+$`,
      deepLink: 'https://giphy.com/gifs/{id}',
      webLink: 'https://giphy.com/gifs/{id}',
      media: 'image',
      title: 'GIF on GIPHY',
      player: { src: 'https://giphy.com/embed/{id}', width: 480, height: 360 },
      thumbnail: { url: 'https://media.giphy.com/media/{id}/giphy.gif' },
      fields: { title: [{ from: 'og:title', pattern: '^(.+) - Find & Share on GIPHY$' }] },
      samples: {
        'https://giphy.com/gifs/sea-waves-3o7aCTfyhYawdOXcFW': '3o7aCTfyhYawdOXcFW',
        'https://media2.giphy.com/media/v1.Y2lkPTc5/3o7aCTfyhYawdOXcFW/giphy.gif': '3o7aCTfyhYawdOXcFW',
        'https://i.giphy.com/3o7aCTfyhYawdOXcFW.webp': '3o7aCTfyhYawdOXcFW',
      },
    },
  },
}
