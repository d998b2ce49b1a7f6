import { describe, expect, test } from 'vitest'
import { parseBookmarkDate } from '../../../src/cli/batch/lists/bookmark.ts'
import { readList, SAVED } from '../../support/lists.ts'

const [A, B] = ['https://tides.example/a', 'https://tides.example/b']
const ISO = '2026-03-14T09:20:00Z'
const SECONDS = 1773480000
const TAGS = ['sea', 'to read']
const FOLDER = 'Trips/März'

/** Each export has the link A with the given details, and after it the link B with no folder and no tags. */
const EXPORTS = {
  'browser.html': [
    `<!DOCTYPE NETSCAPE-Bookmark-file-1>\n<H1>Bookmarks</H1>\n<DL><p>\n<DT><H3 ADD_DATE="1">Trips</H3>\n<DD>About trips
<DL><p>\n<DT><H3>Empty</H3>\n<DL><p>\n</DL><p>\n<DT><H3>M&auml;rz</H3>\n<DL><p>
<DT><A HREF="${A}" ADD_DATE="${SECONDS}" LAST_MODIFIED="1779999999" TAGS="sea,to read">Log</A>\n<DD>A note
</DL><p>\n</DL><p>\n<DT><A HREF="${B}">B</A>\n</DL>`,
    { title: 'Log', folder: FOLDER, tags: TAGS },
  ],
  'pocket.html': [
    `<!DOCTYPE html>\n<h1>Unread</h1><ul><li><a href="${A}" time_added="${SECONDS}" tags="sea,to read">Log</a></li></ul>
<h1>Read Archive</h1><ul><li><a href="${B}" time_added="1" tags="">B</a></li></ul>`,
    { title: 'Log', tags: TAGS },
  ],
  'chrome.json': [
    `{"roots":{"bar":{"children":[{"children":[{"date_added":"13417953600000000","name":"Log","url":"${A}"}],
"date_added":"1","name":"März"}],"name":"Trips"},"other":{"children":[{"url":"${B}"}],"name":""}}}`,
    { title: 'Log', folder: FOLDER },
  ],
  'firefox.json': [
    `{"title":"","children":[{"title":"Trips","children":[{"title":"März","children":[
{"title":"Log","dateAdded":${SECONDS}000000,"tags":"sea,to read","uri":"${A}"}]}]},{"uri":"${B}"}]}`,
    { title: 'Log', folder: FOLDER, tags: TAGS },
  ],
  'pinboard.json': [
    JSON.stringify([{ href: A, extended: '', time: ISO, tags: 'sea log' }, { href: B }]),
    { tags: ['sea', 'log'] },
  ],
  'raindrop.json': [
    JSON.stringify({ items: [{ link: A, title: 'Log', tags: TAGS, created: ISO }, { link: B }] }),
    { title: 'Log', tags: TAGS },
  ],
  'pocket.json': [
    JSON.stringify({
      list: {
        1: { given_url: A, time_added: `${SECONDS}`, tags: { sea: { item_id: '1', tag: 'sea' } } },
        2: { given_url: B },
      },
    }),
    { tags: ['sea'] },
  ],
  'nested.json': [
    JSON.stringify({ bookmarks: [{ createdAt: SECONDS, content: { url: A }, tags: TAGS }, { content: { url: B } }] }),
    { tags: TAGS },
  ],
  'raindrop.csv': [
    `id,title,url,folder,tags,created\n1,Log,${A},${FOLDER},"sea, to read",${ISO}\n2,B,${B},,,\n`,
    { title: 'Log', folder: FOLDER, tags: TAGS },
  ],
  'pocket.csv': [
    `title,url,time_added,tags\nLog,${A},${SECONDS},sea|to read\nB,${B},,\n`,
    { title: 'Log', tags: TAGS },
  ],
  'instapaper.csv': [
    `URL,Title,Folder,Timestamp,Tags\n${A},Log,März,${SECONDS},"[""sea"",""to read""]"\n${B},B,,,[]\n`,
    { title: 'Log', folder: 'März', tags: TAGS },
  ],
  'outline.opml': [
    `<opml><body><outline text="Trips"><outline text="März">
<outline text="Log" url="${A}" category="/sea,to read" created="Sat, 14 Mar 2026 09:20:00 GMT"/></outline></outline>
<outline url="${B}"/></body></opml>`,
    { title: 'Log', folder: FOLDER, tags: TAGS },
  ],
  'bookmarks.xbel': [
    `<!DOCTYPE xbel>\n<xbel xmlns:a="b"><folder><title>Trips</title><folder><title>März</title>
<bookmark href="${A}" added="${ISO}"><title>Log</title></bookmark></folder></folder><bookmark href="${B}"/></xbel>`,
    { folder: FOLDER },
  ],
  'pinboard.xml': [
    `<?xml version="1.0"?>\n<posts><post href="${A}" time="${ISO}" extended="" tag="sea log"/><post href="${B}"/></posts>`,
    { tags: ['sea', 'log'] },
  ],
}

describe.each(Object.entries(EXPORTS))('%s', (name, [text, details]) => {
  test.each(Object.entries(SAVED))('keeps the details of a bookmark when saved %s', async (_, saved) => {
    for (const size of [7, 65_536]) {
      const { entries, links } = await readList(saved(text), { name }, size)
      expect(links).toEqual([A, B])
      expect(entries[0]).toMatchObject(details)
      expect(parseBookmarkDate(entries[0].added)).toBe(ISO)
      expect(entries[1].folder).toBeUndefined()
      expect(entries[1].tags ?? []).toEqual([])
    }
  })
})

test.each([
  ['1773480000000', ISO],
  ['46095', '2026-03-14'],
  ['46095.5', '2026-03-14T12:00:00'],
  ['20260314', '2026-03-14'],
  ['3/14/2026', '2026-03-14'],
  ['03.04.2026', '2026-04-03'],
  ['03/04/2026', undefined],
  ['last week', undefined],
])('the date %s is read as %s', (written, iso) => {
  expect(parseBookmarkDate(written)).toBe(iso)
})
