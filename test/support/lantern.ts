import { SaxesParser } from 'saxes'
import sharp from 'sharp'
import { meta } from './pages.ts'
import { json, served } from './providers.ts'

export const picture = (width, height) => sharp({ create: { width, height, channels: 3, background: 'teal' } })

export const PIER = await picture(1200, 600).png().toBuffer()
export const ICON = await picture(64, 64).png().toBuffer()
export const png = (bytes) => served(bytes, { 'content-type': 'image/png', 'content-length': String(bytes.length) })

export const HOME = 'https://lantern.example'
export const ARTICLE = `${HOME}/tides`
export const FILM = `${HOME}/film`
export const POST = 'https://x.com/lantern/status/20'

/** Mock pages for `serviceOn`: an article, a video with an oEmbed provider, a post that needs a script, and images. */
export const LANTERN = {
  [ARTICLE]: `<html lang="en-GB"><title>Spring tides</title><link rel="icon" href="/icon.png">${Object.entries({
    'og:title': 'Spring tides',
    'og:description': 'When the sea runs highest.',
    'og:site_name': 'Lantern',
    'og:type': 'article',
    'og:image': '/pier.png',
    'og:locale': 'en_GB',
    'og:determiner': 'the',
    'twitter:title': 'Tides, in short',
    'theme-color': '#003344',
    author: 'Ada Moss',
    'article:published_time': '2026-03-14T09:00:00+01:00',
  })
    .map(([name, content]) => meta(name, content))
    .join('')}<ul><li><a href="/ebb">Ebb</a><li><a href="/flood">Flood</a></ul><b>4.5</b>`,
  [FILM]: `<title>The bore</title>${meta('og:video', `${HOME}/bore.mp4`)}${meta('og:audio', `${HOME}/bore.mp3`)}
    <link rel="alternate" type="application/json+oembed" href="/oembed?url=film">`,
  [`${HOME}/oembed`]: json({
    version: '1.0',
    type: 'video',
    title: 'The bore',
    width: 800,
    height: 450,
    html: `<iframe src="https://player.lantern.example/1" width="800" height="450"></iframe>`,
  }),
  ...Object.fromEntries(
    ['twitter', 'x'].map((site) => [
      `https://publish.${site}.com/oembed`,
      json({
        version: '1.0',
        type: 'rich',
        author_name: 'Lantern',
        width: 550,
        html: '<blockquote class="twitter-tweet"><p>High water</p></blockquote><script async src="https://platform.twitter.com/widgets.js"></script>',
      }),
    ]),
  ),
  [`${HOME}/pier.png`]: png(PIER),
  [`${HOME}/icon.png`]: png(ICON),
}

/** Returns the text of each element in an oEmbed XML document. It throws if the XML is not well formed. */
export function oembedIn(xml) {
  const [parser, open, values] = [new SaxesParser(), [], {}]
  parser.on('opentag', ({ name }) => {
    if (open.push(name) > 1) values[open.slice(1).join('.')] = ''
    else if (name !== 'oembed') throw new Error(`The root is ${name}`)
  })
  parser.on('text', (text) => {
    if (open.length > 1) values[open.slice(1).join('.')] += text
  })
  parser.on('closetag', () => open.pop())
  parser.write(xml).close()
  return values
}
