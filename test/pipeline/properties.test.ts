import { readdirSync, readFileSync } from 'node:fs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DescryError, extract } from '../../src/index.ts'
import { pageBytes, runs } from '../support/arbitraries.ts'
import { inPieces } from '../support/pages.ts'

const url = 'https://lantern.example/notes/tides'
const FOLDER = 'test/fixtures/files'
const FILES = readdirSync(FOLDER).filter((name) => !/\.(?:ts|sh)$/.test(name))

const damagedFile = fc
  .tuple(fc.constantFrom(...FILES), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 8 }), fc.option(fc.nat()))
  .map(([name, changes, end]) => {
    const bytes = readFileSync(`${FOLDER}/${name}`)
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte
    return bytes.subarray(0, end === null ? undefined : end % bytes.length)
  })

function expectValid(preview) {
  const {
    title,
    description,
    siteName,
    authors,
    keywords,
    published,
    modified,
    canonical,
    feeds,
    image,
    icon,
    video,
    audio,
  } = preview
  expect(JSON.parse(JSON.stringify(preview))).toStrictEqual(preview)
  expect(['page', 'image', 'video', 'audio', 'document', 'file']).toContain(preview.kind)
  expect(preview.mime).toMatch(/^[\w.+-]+\/[\w.+-]+$/)
  for (const text of [title, siteName, ...authors, ...keywords, description ?? 'none']) {
    expect(text).toMatch(/^\S(?:.*\S)?$/)
    expect(text).not.toMatch(/[\p{Cc}\p{Cs}]| {2}/u)
  }
  for (const date of [published, modified].filter(Boolean)) {
    expect(date).toMatch(/^\d{4}(?:-\d\d(?:-\d\d(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d)?)?)?)?$/)
    expect(Date.parse(date)).not.toBeNaN()
  }
  for (const address of [canonical, ...[...feeds, video, audio].map((each) => each?.url)].filter(Boolean)) {
    expect(new URL(address).protocol).toMatch(/^https?:$/)
  }
  for (const picture of [image, icon].filter(Boolean)) expect(picture.url).toMatch(/^(?:https?:\/\/|data:image\/)/)
}

test('any bytes give a valid preview or a DescryError', async () => {
  const contentType = fc.constantFrom(undefined, 'text/html', 'text/plain; charset=utf-16', 'image/png')
  const property = fc.asyncProperty(
    fc.oneof(pageBytes, pageBytes, damagedFile, fc.uint8Array()),
    contentType,
    async (body, type) => {
      const result = await extract({ url, body, contentType: type }, { include: ['raw', 'sources'] }).catch(
        (error) => error,
      )
      if (result instanceof Error) expect(result).toBeInstanceOf(DescryError)
      else expectValid(result)
    },
  )
  await fc.assert(property, runs(400))
})

test('a page gives the same however it is cut into chunks, and whether or not the reading stops early', async () => {
  const fields = fc.constantFrom(undefined, undefined, ['title'], ['image', 'authors'])
  const property = fc.asyncProperty(pageBytes, fc.integer({ min: 1, max: 300 }), fields, async (body, size, fields) => {
    // These two depend on how much of the page was read.
    const read = async (given, include) => ({
      ...(await extract({ url, body: given, contentType: 'text/html' }, { fields, include })),
      size: undefined,
      charset: undefined,
      body: undefined,
    })
    const whole = await read(body, ['body'])
    expect(await read(body)).toEqual(whole)
    expect(await read(inPieces(body, size))).toEqual(whole)
  })
  await fc.assert(property, runs(300))
})
