import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { linksInList } from '../../../src/cli/batch/lists/index.ts'
import { DescryError } from '../../../src/model/errors.ts'
import { runs } from '../../support/arbitraries.ts'
import { linksIn, readList, SAVED } from '../../support/lists.ts'

const [A, B] = ['https://tides.example/log?year=1987&port=Brest', 'https://wiki.example/Gezeiten_(Übersicht)']
const XML_A = A.replace('&', '&amp;')
/** This URL fills every place in a format that holds a URL but is not an entry. */
const NOT = 'https://not.example/x'
const json = (value) => JSON.stringify(value, null, 2)
const both = (entry) => [A, B].map(entry)
const bothInXml = (entry) => [XML_A, B].map(entry).join('\n')

const EXPORTS = {
  'raindrop.json': json({
    result: true,
    items: both((link) => ({
      cover: NOT,
      media: [{ link: NOT, type: 'image' }],
      link,
      note: `{"url": "${NOT}"}`,
      creatorRef: { avatar: NOT },
      highlights: [{ link: NOT }],
    })),
  }),
  'pinboard.json': JSON.stringify(both((href) => ({ extended: NOT, href, tags: 'sea' }))).replaceAll('/', '\\/'),
  'pocket.json': json({
    list: {
      ...both((link) => ({ resolved_url: NOT, given_url: link, top_image_url: NOT, authors: { 1: { url: NOT } } })),
    },
  }),
  'chrome.json': json({
    roots: {
      bookmark_bar: { children: [{ children: [{ meta_info: { url: NOT }, url: A }] }, { url: 'javascript:go()' }] },
      other: { children: [{ url: B }] },
    },
  }),
  'firefox.json': json({ children: both((uri) => ({ iconUri: NOT, annos: [{ value: NOT }], uri })) }),
  'feed.json': json({
    version: 'https://jsonfeed.org/version/1.1',
    home_page_url: NOT,
    authors: [{ url: NOT }],
    items: [...both((url) => ({ id: NOT, external_url: NOT, url })), { attachments: [{ url: NOT }] }],
    hubs: [{ url: NOT }],
  }),
  'results.jsonl': both((url) => `${JSON.stringify({ preview: { url: NOT }, url })}\n`).join(''),
  'stars.json': json(both((link) => ({ owner: { html_url: NOT }, url: NOT, html_url: link }))),
  'nested.json': json({ url: NOT, bookmarks: both((url) => ({ content: { type: 'link', url } })) }),
  'other-keys.json': json({ $schema: NOT, ports: both((website) => ({ website, logo: NOT })) }),
  'commented.json': `// My "harbours"\n[\n// {"url": "${NOT}"},\n{"url": "${A}", "note": "See ${NOT}"}, // or "${NOT}"\n"${B}"]`,
  'folders.json': json({ Work: [A], Videos: [{ url: B }] }),
  'subscriptions.opml': `<?xml version="1.0"?>
<opml version="2.0"><head><docs>${NOT}</docs><ownerId>${NOT}</ownerId></head><body>
<outline text="Sea"><outline type="rss" xmlUrl="${NOT}" htmlUrl="${XML_A}"/></outline>
<outline type="rss" xmlUrl="${B}" htmlUrl="" _note="${NOT}"/></body></opml>`,
  'feed.rss': `<?xml version="1.0"?>
<?xml-stylesheet href="${NOT}"?><rss xmlns:media="${NOT}"><channel><link>${NOT}</link><image><url>${NOT}</url></image>
<item><guid>${NOT}</guid><atom:link rel="self" href="${NOT}"/><link>
<![CDATA[${A}]]>
</link><description><![CDATA[<a href="${NOT}">a</a>]]></description><media:content url="${NOT}"/></item>
<item><guid>${B}</guid><enclosure url="${NOT}"/></item>
<item><guid isPermaLink="false">${NOT}</guid></item></channel></rss>`,
  'feed.rdf': `<rdf:RDF xmlns="${NOT}"><channel rdf:about="${NOT}"><link>${NOT}</link></channel>
${bothInXml((link) => `<item rdf:about="${NOT}"><link>${link}</link></item>`)}</rdf:RDF>`,
  'feed.atom': `<feed xmlns="http://www.w3.org/2005/Atom" xml:base="https://tides.example/a/"><link href="${NOT}"/>
<entry xml:base="../"><id>${NOT}</id><link rel="edit" href="${NOT}"/><link href="log?year=1987&amp;port=Brest"/></entry>
<entry><source><link href="${NOT}"/></source><link rel="alternate" href="${B}"/>
<content type="xhtml"><div><a href="${NOT}">a</a></div></content></entry></feed>`,
  'sitemap.xml': `<!-- Made nightly -->\n<urlset xmlns="${NOT}">
${bothInXml((link) => `<url><image:image><image:loc>${NOT}</image:loc></image:image><xhtml:link href="${NOT}"/><loc>${link}</loc></url>`)}
</urlset>`,
  'prefixed.xml': `<s:urlset xmlns:s="${NOT}">${bothInXml((link) => `<s:url><s:loc>${link}</s:loc></s:url>`)}</s:urlset>`,
  'pinboard.xml': `<?xml version="1.0"?>\n<posts user="ann">
${bothInXml((link) => `<post href="${link}" extended="${NOT}" />`)}</posts>`,
  'bookmarks.xbel': `<!DOCTYPE xbel>\n<xbel xmlns:mime="${NOT}">
${bothInXml((link) => `<bookmark href="${link}"><info><icon href="${NOT}"/></info><desc>${NOT}</desc></bookmark>`)}</xbel>`,
  'raindrop.html': `<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<DL><p>
${bothInXml((link) => `<DT><A HREF="${link}" DATA-COVER="${NOT}">A</A>\n<DD>See <a href="${NOT}">this</a>\n${NOT}`)}</DL>`,
  'pocket.html': `<!DOCTYPE html>\n<ul>${bothInXml((link) => `<li><a href="${link}" time_added="1">${NOT}</a></li>`)}</ul>`,
  'raindrop.csv': `id,title,note,excerpt,url,cover\n${both((link) => `1,Tides,${NOT},"a,\nb",${link},${NOT}\n`).join('')}`,
  'instapaper.csv': `URL,Title,Selection,Folder,Timestamp\n${both((link) => `${link},${NOT},,Unread,1\n`).join('')}`,
  'joined.url': both((link) => `[DEFAULT]\nBASEURL=${NOT}\n[InternetShortcut]\nURL=${link}\nIconFile=${NOT}\n`).join(
    '',
  ),
  'joined.webloc': bothInXml(
    (link) => `<?xml version="1.0"?>\n<!DOCTYPE plist PUBLIC "-" "${NOT}">\n<plist><dict>
<key>URL</key>\n\t<string>${link}</string></dict></plist>`,
  ),
  'tag.txt': `<p>To read</p>\n${A}\n${B}\n`,
  'comment.txt': `<!-- To read -->\n${A}\nAnd ${B}, too.\n`,
  'mixed.txt': `<div><img src="${NOT}">\n<a href="${XML_A}">${NOT}</a></div>\n${B}\n`,
  'feed.txt': `<feed> me these:\n${A}\n${B}\n`,
  'html.txt': `<html> is the topic\n${A}\n${B}\n`,
  'brackets.txt': `[1] "Tides", ${A}\n[2] ${B}\n`,
  'angled.txt': `<${A}>\n<${B}>\n`,
}

describe.each(Object.entries(EXPORTS))('%s', (name, text) => {
  test('gives its entries and nothing else, however it is saved, named or cut into pieces', async () => {
    for (const [how, saved] of Object.entries(SAVED)) {
      expect(await linksIn(saved(text), { name }), how).toEqual([A, B])
      expect(await linksIn(saved(text), {}, 7), how).toEqual([A, B])
    }
    expect((await readList(text)).notes.filter((note) => note.includes('damaged'))).toEqual([])
  })
})

test('a binary .webloc gives one link, and a shortcut to a local file gives none', async () => {
  expect(await linksIn(readFileSync('test/fixtures/saved/binary.webloc'), {}, 3)).toEqual([
    'https://tides.example/marées?a=1&b=2',
  ])
  const local = await readList('[Desktop Entry]\nType=Link\nURL=file:///notes.txt')
  expect(local).toMatchObject({ links: [], skipped: ['not on the web'] })
})

test('--column names the key of JSON', async () => {
  expect(await linksIn(json([{ url: NOT, source: A }, { more: { Source: B } }]), { column: 'source' })).toEqual([A, B])
})

test.each([
  ['JSON', `[{"link":"${A}"},{"link":"${B}","note":"cut`],
  ['JSON lines', `{"url":"${A}"}\n{"url":"https://cu\n{"url":"${B}"}\n`],
  ['a sitemap', `<urlset><url><loc>${XML_A}</loc></url><url><loc>${B}</loc></url><url><loc>https://cu`],
])('%s that is truncated gives its complete links with a notice', async (_, text) => {
  expect(await readList(text)).toMatchObject({ links: [A, B], notes: [expect.stringContaining('cut off')] })
})

test('entries come out while a long list is still being read', async () => {
  async function* endless() {
    yield Buffer.from('{"data":{"byId":{')
    for (let at = 0; at < 5000; at++) yield Buffer.from(`"${at}":{"href":"${A}"},`)
    throw new Error('Read too far')
  }
  expect((await linksInList(endless(), { name: 'list' }).next()).value.link).toBe(A)
})

test('oversized values are skipped, and deep nesting is refused', async () => {
  expect(await linksIn(json([{ url: A, content: 'x'.repeat(300_000) }, { url: B }]))).toEqual([A, B])
  expect(await linksIn(`<html>${'<div>'.repeat(100_000)}<a href="${B}">`)).toEqual([B])
  await expect(linksIn('{"a":'.repeat(1000))).rejects.toThrow('nested more than')
  await expect(linksIn(`<opml>${'<outline>'.repeat(1000)}`)).rejects.toThrow('nested more than')
})

test('any JSON around the entries changes nothing', async () => {
  const beside = fc.jsonValue({ maxDepth: 3, stringUnit: 'binary' })
  const property = fc.asyncProperty(
    fc.array(fc.tuple(fc.webUrl(), beside, beside)),
    fc.nat(40),
    async (entries, size) => {
      const text = JSON.stringify({ items: entries.map(([link, before, after]) => ({ before, link, after })) })
      expect(await linksIn(text, {}, size + 1)).toEqual(entries.map(([link]) => link))
    },
  )
  await fc.assert(property, runs(60))
})

test('a damaged export gives the same links or error for any chunk size', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...'<>"\\{}[]:,&\n=/ ')), { maxLength: 6 })
  const property = fc.asyncProperty(
    fc.constantFrom(...Object.values(EXPORTS)),
    changes,
    fc.nat(),
    async (text, changed, cut) => {
      const chars = [...text].slice(0, text.length - (cut % 60))
      for (const [at, char] of changed) chars[at % (chars.length || 1)] = char
      const outcome = (size) =>
        linksIn(chars.join(''), {}, size).catch((error) =>
          error instanceof DescryError ? error.code : Promise.reject(error),
        )
      expect(await outcome(11)).toEqual(await outcome())
    },
  )
  await fc.assert(property, runs(200))
})
