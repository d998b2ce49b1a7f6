import { expect, test } from 'vitest'
import { createPreviewer } from '../../../src/index.ts'
import { jsonLd, meta, previewOf } from '../../support/pages.ts'
import { mockFetch } from '../../support/server.ts'

const LINK = 'https://www.lantern.example/notes/gull-rock'
const LEAD = 'A small island with a lighthouse.'
const LAMP = 'The lamp was turned over to electricity in 1931.'
const BIRDS = 'Kittiwakes nest on the northern ledges every spring.'
// These tags settle every field, so the body is read only if the link has a fragment.
const PAGE = `${meta('og:title', 'Gull Rock')}${meta('og:description', LEAD)}${meta('og:image', '/rock.jpg')}
  ${meta('og:site_name', 'Lantern')}${jsonLd({ '@type': 'Article', author: 'Ada Moss', datePublished: '2026-03-14' })}
  <nav id=menu><h2>Menu</h2><p>Everything that this site has on offer.</nav>
  <main id=story><h1 id=gull-rock>Gull Rock</h1><p>${LEAD}
  <h2 id=lamp>The lamp<a href=#lamp>¶</a></h2><h3>Early days</h3><p>${LAMP}[3]</p><span id=more-12></span>
  <figure id=fig-1><img src="/thumb/Lamp_room.jpg/300px-Lamp_room.jpg" srcset="/thumb/Lamp_room.jpg/900px.jpg 2x">
  <figcaption>The lamp room</figcaption></figure>
  <section id="Vögel"><h2>Birds <span>[edit]</span></h2><p id=p7>${BIRDS}</section>
  <a name=empty></a><h2>Notes</h2><h2><span id=user-content-last>Last</span></h2>
  <dl><dt id=neap>neap<dd>The tide with the least range of the month.</dl></main>
  <div class=comment id=comment-4><b>Tom</b><p>My grandfather kept that light for years.</div>`
const cardAt = async (fragment) => {
  const { title, description, image, url } = await previewOf(PAGE, { url: LINK + fragment })
  expect(url).toBe(new URL(LINK + fragment).href)
  return { title, description, image: image.url.split('/').at(-1) }
}

test.each([
  ['#lamp', 'Gull Rock § The lamp', LAMP, '900px.jpg'],
  ['#V%C3%B6gel', 'Gull Rock § Birds', BIRDS, 'rock.jpg'],
  ['#empty', 'Gull Rock § Notes', LEAD, 'rock.jpg'],
  ['#last', 'Gull Rock § Last', 'The tide with the least range of the month.', 'rock.jpg'],
  ['#neap', 'Gull Rock § neap', 'The tide with the least range of the month.', 'rock.jpg'],
  ['#fig-1', 'Gull Rock', 'The lamp room', '900px.jpg'],
  ['#/media/File:Lamp_room.jpg', 'Gull Rock', 'The lamp room', '900px.jpg'],
  ['#p7', 'Gull Rock', BIRDS, 'rock.jpg'],
  ['#:~:text=the-,northern%20ledges', 'Gull Rock', BIRDS, 'rock.jpg'],
  ['#comment-4', 'Gull Rock', 'My grandfather kept that light for years.', 'rock.jpg'],
])('%s previews the section that it points at', async (fragment, title, description, image) => {
  expect(await cardAt(fragment)).toEqual({ title, description, image })
})

test.each(['', '#', '#top', '#story', '#gull-rock', '#menu', '#more-12', '#nowhere', '#/route', '#t=90', '#%'])(
  'the fragment "%s" previews the whole page',
  async (fragment) =>
    expect(await cardAt(fragment)).toEqual({ title: 'Gull Rock', description: LEAD, image: 'rock.jpg' }),
)

test('a fragment survives a redirect, and its preview is cached separately', async () => {
  const old = 'https://www.lantern.example/old'
  const { fetch } = mockFetch({ [old]: () => Response.redirect(LINK, 301), [LINK]: PAGE })
  const previewer = createPreviewer({ fetch, sideRequests: false })
  const descriptions = []
  for (const fragment of ['', '#lamp', '#p7', ''])
    descriptions.push((await previewer.preview(old + fragment)).description)
  await previewer.close()
  expect(descriptions).toEqual([LEAD, LAMP, BIRDS, LEAD])
})
