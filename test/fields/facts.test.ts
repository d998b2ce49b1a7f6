import { describe, expect, test } from 'vitest'
import { extract, normalize, toCard } from '../../src/index.ts'
import { jsonLd, meta, PROSE, previewOf } from '../support/pages.ts'

const factsOn = async (html, options) =>
  Object.fromEntries(((await previewOf(html, options)).facts ?? []).map(({ name, value }) => [name, value]))
const labelled = (number, label, data) => meta(`twitter:label${number}`, label) + meta(`twitter:data${number}`, data)

describe('facts', () => {
  test.each([
    [
      { '@type': 'Recipe', prepTime: 'PT20M', cookTime: 'PT1H', recipeYield: ['4', '4 bowls'] },
      { time: '1 h 20 min', servings: 4 },
    ],
    [
      {
        '@type': 'Product',
        brand: { name: 'Fairwind' },
        aggregateRating: { ratingValue: '4,5', reviewCount: '1,204' },
      },
      { rating: 4.5, ratings: 1204, brand: 'Fairwind' },
    ],
    [
      {
        '@type': 'MusicEvent',
        startDate: '2027-03-14T19:30+01:00',
        location: { name: 'The Boathouse', address: { addressLocality: 'Newlyn' } },
      },
      { starts: '2027-03-14T19:30+01:00', place: 'The Boathouse, Newlyn' },
    ],
    [
      { '@type': 'QAPage', mainEntity: { '@type': 'Question', upvoteCount: -2, answerCount: 0 } },
      { score: -2, answers: 0 },
    ],
    [
      {
        '@type': 'VideoObject',
        interactionStatistic: { interactionType: { '@type': 'WatchAction' }, userInteractionCount: '90210' },
      },
      { views: 90210 },
    ],
    [{ '@type': 'Article', commentCount: 0, aggregateRating: { ratingValue: 0 } }, {}],
    [{ '@type': 'Organization', aggregateRating: { ratingValue: 5 } }, {}],
  ])('come from %j', async (thing, facts) => expect(await factsOn(jsonLd(thing))).toEqual(facts))

  test('name the scale of a rating, and a card shows it', async () => {
    const preview = await previewOf(jsonLd({ '@type': 'Movie', aggregateRating: { ratingValue: 7.8 } }))
    expect(preview.facts).toEqual([{ name: 'rating', label: 'Rating out of 10', value: 7.8 }])
    expect(toCard(preview)).toContain('★ 7.8/10')
  })

  test('combine citation tags and twitter:label pairs, except the author', async () => {
    const html =
      meta('citation_journal_title', 'Coastal Letters') +
      labelled(1, 'Written by', 'Ada Moss') +
      labelled(2, 'Geschätzte Lesezeit', '4 Minuten') +
      labelled(3, 'Likes', '12 ❤') +
      labelled(4, 'Berth', '&lt;7&gt;')
    const preview = await previewOf(html)
    expect(preview.authors).toEqual(['Ada Moss'])
    expect(preview.facts).toEqual([
      { name: 'journal', label: 'Journal', value: 'Coastal Letters' },
      { name: 'readingTime', label: 'Geschätzte Lesezeit', value: '4 Minuten' },
      { name: 'likes', label: 'Likes', value: 12 },
      { name: 'other', label: 'Berth', value: '<7>' },
    ])
    expect(toCard({ ...preview, facts: preview.facts.slice(3) })).toContain('Berth: &lt;7&gt;')
    expect(normalize(preview).facts).toEqual(preview.facts)
  })

  test('are sought past a complete head only when they are asked for', async () => {
    const head = Object.entries({
      'og:title': 'Fish soup',
      'og:description': 'Fish soup as the keepers made it, with what the boats had left.',
      'og:image': '/soup-bowl.jpg',
      'og:site_name': 'Lantern',
      author: 'Ada Moss',
      'article:published_time': '2026-03-14',
    })
    const html = `${head.map((tag) => meta(...tag)).join('')}${PROSE}${jsonLd({ '@type': 'Recipe', totalTime: 'PT45M' })}`
    expect(await factsOn(html)).toEqual({})
    expect(await factsOn(html, { include: ['facts'] })).toEqual({ time: '45 min' })
  })
})

describe('authorUrl', () => {
  test.each([
    [
      jsonLd({
        '@type': 'Article',
        author: [
          { name: 'Ada Moss', url: '/by/ada' },
          { name: 'Ben Reed', url: '/by/ben' },
        ],
      }),
    ],
    ['<h1>Tides</h1><p class=byline>By <a href="/by/ada?utm_source=x">Ada Moss</a></p>'],
    [`${meta('author', 'Ada Moss')}<link rel=author href=/humans.txt><link rel=author href=/by/ada>`],
  ])('is found in %s', async (html) =>
    expect((await previewOf(html + PROSE)).authorUrl).toBe('https://www.lantern.example/by/ada'),
  )

  test.each([
    ['<link rel=author href=/by/ada>'],
    [jsonLd({ '@type': 'Article', author: { name: 'Ada Moss', url: '/' } })],
    [`${meta('author', 'Ada Moss')}<a href="javascript:open()">Ada Moss</a>`],
    [
      meta('citation_author', 'Ada Moss') +
        jsonLd({ '@type': 'Article', author: { name: 'Ben Reed', url: '/by/ben' } }),
    ],
  ])('is not found in %s', async (html) => expect((await previewOf(html)).authorUrl).toBeUndefined())
})

test.each([
  [meta('rating', 'Adult'), true],
  [meta('RATING', 'RTA-5042-1996-1400-1577-RTA'), true],
  [meta('mixi:content-rating', '1'), true],
  [meta('rating', 'general'), undefined],
])('%s is sensitive: %s', async (html, sensitive) => expect((await previewOf(html)).sensitive).toBe(sensitive))

test('a header marks a page as sensitive too', async () => {
  const reply = new Response('<title>Tides</title>', { headers: { 'content-type': 'text/html', rating: 'adult' } })
  expect((await extract(reply)).sensitive).toBe(true)
})

test("fediverse has the author's account and the page's ActivityPub URL", async () => {
  const link = '<link rel=alternate type="application/activity+json" href="/notes/7.json">'
  expect((await previewOf(meta('fediverse:creator', 'ada@social.example') + link)).fediverse).toEqual({
    creator: '@ada@social.example',
    activityUrl: 'https://www.lantern.example/notes/7.json',
  })
  expect((await previewOf(meta('fediverse:creator', 'Ada Moss'))).fediverse).toBeUndefined()
})

describe('on any site', () => {
  test("a profile has its owner's description and image, but no author or date", async () => {
    const owner = { '@type': 'Person', name: 'Ada Moss', description: 'Keeper', image: '/faces/7.jpg' }
    const html = `${jsonLd({ '@type': 'ProfilePage', dateCreated: '2010-01-02', mainEntity: owner })}<h1>Ada Moss</h1>
      <p class=author>Ben Reed</p><time datetime=2024-05-06>6 May 2024</time>${PROSE}`
    const { authors, published, description, image } = await previewOf(html)
    expect(authors).toEqual([])
    expect(published).toBeUndefined()
    expect(description).toBe('Keeper')
    expect(image.url).toBe('https://www.lantern.example/faces/7.jpg')
  })

  test.each([
    [meta('author', 'Moss AB , et al.'), { authors: ['Moss AB'] }],
    [
      meta('og:type', 'article') +
        meta('citation_title', 'Tides') +
        meta('citation_publisher', 'Fairwind') +
        meta('dc.creator', 'Fairwind'),
      { authors: [] },
    ],
    [meta('og:description', 'Duration: 12:04') + meta('description', 'Low water'), { description: 'Low water' }],
    [meta('og:type', 'video.other') + meta('og:audio', '/7.mp3'), { kind: 'audio' }],
    [
      '<div itemscope itemtype="https://schema.org/BlogPosting"><abbr itemprop=datePublished title="2024-02-03T20:38:00Z">8:38 pm</abbr></div>',
      { published: '2024-02-03T20:38:00Z' },
    ],
    [
      `<title>Buy Brass tide clock online at the best price</title>${jsonLd({ '@type': 'Product', name: 'Brass tide clock' })}<h1>Brass tide clock</h1>`,
      { title: 'Brass tide clock' },
    ],
  ])('%s gives %j', async (html, expected) => expect(await previewOf(html)).toMatchObject(expected))
})
