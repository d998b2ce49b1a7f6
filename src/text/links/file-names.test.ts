import tlds from 'tlds'
import { expect, test, vi } from 'vitest'
import { createPreviewer, extract, preview } from '../../index.ts'
import { FILE_EXTENSIONS } from './file-names.ts'
import { parseTypedLink } from './parse.ts'

test.each([
  'report.pdf',
  'Page.HTML',
  'report.v2.final.docx',
  'backup.tar.gz',
  'logo@2x.png',
  '"links.csv"',
  'report.pdf#page=2',
  'docs/2026/report.pdf',
  'docs\\report.pdf',
])('%s is refused without a request', async (name) => {
  const fetch = vi.fn()
  const previewer = createPreviewer({ fetch })
  const error = { code: 'invalid_url', message: expect.stringContaining('looks like a file name') }
  await expect(preview(name, { fetch })).rejects.toMatchObject(error)
  await expect(previewer.preview(name)).rejects.toMatchObject(error)
  await previewer.close()
  expect(fetch).not.toHaveBeenCalled()
})

test.each([
  ['wiki.internal', 'wiki.internal'],
  ['nas.lan/report.pdf', 'nas.lan'],
  ['nas:8080/report.pdf', 'nas'],
  ['localhost/page.html', 'localhost'],
  ['wiki/index.php?title=Tides', 'wiki'],
  ['10.0.0.7/page.html', '10.0.0.7'],
  ['lantern.example?file=a.pdf', 'lantern.example'],
  ['lantern.zip', 'lantern.zip'],
  ['notes.md', 'notes.md'],
  ['https://report.pdf', 'report.pdf'],
])('%s is a link to %s', (link, host) => {
  expect(parseTypedLink(link).hostname).toBe(host)
})

test('no listed extension is a top-level domain', () => {
  expect(FILE_EXTENSIONS.filter((extension) => tlds.includes(extension))).toEqual([])
})

test('with allowFiles, a file name is read from the working directory', async () => {
  const options = { allowFiles: true, fetch: vi.fn() }
  expect((await preview('package.json', options)).url).toMatch(/^file:.*\/package\.json$/)
  await expect(preview('absent.v2.pdf', options)).rejects.toThrow('no such file')
})

test('extract accepts a file name as the URL of its content', async () => {
  expect((await extract({ url: 'page.html', body: '<title>Spring tides</title>' })).title).toBe('Spring tides')
})
