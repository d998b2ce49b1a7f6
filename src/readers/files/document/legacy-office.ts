import { utf16, viewOf } from '../bytes/binary.ts'
import { decodeCodePage } from '../bytes/code-pages.ts'
import { parseFiletime } from '../bytes/windows-time.ts'
import { CompoundFile, type CompoundStream } from '../containers/compound-file.ts'
import { type FileJob, fillMissing, listOf, splitNames } from '../facts.ts'
import { ZIPPED_DOCUMENT } from '../identify/kinds.ts'

/** Maps the name of the document's main stream to its MIME type. */
const TYPES_BY_STREAM = new Map([
  ['worddocument', 'application/msword'],
  ['workbook', 'application/vnd.ms-excel'],
  ['book', 'application/vnd.ms-excel'],
  ['powerpoint document', 'application/vnd.ms-powerpoint'],
  ['visiodocument', 'application/vnd.visio'],
  ['quill', 'application/x-mspublisher'],
  ['__properties_version1.0', 'application/vnd.ms-outlook'],
])
const SUMMARY = { title: 2, subject: 3, author: 4, keywords: 5, comments: 6, created: 12, saved: 13, pages: 14 }
const [CODE_PAGE, SLIDES] = [1, 7]
const PROPERTY_TYPE = { short: 2, long: 3, text: 30, wideText: 31, time: 64 }
/** The text properties come first, so this limit cuts off only the thumbnail, which is not used. */
const MAX_PROPERTY_SET_BYTES = 16 * 1024

type Properties = Map<number, string | number | undefined>

/** Reads `.doc`, `.xls`, `.ppt` and password-protected newer Office files. Other compound files keep their type. */
export async function readLegacyOffice(job: FileJob): Promise<void> {
  const { facts, claimedTypes } = job
  // Use the claimed type for now, because the directory that gives the real one may be beyond the read limits.
  facts.mime = claimedTypes.find((type) => [...TYPES_BY_STREAM.values()].includes(type))
  const compound = await CompoundFile.open(job.file)
  const streams = new Map([...(await compound.listStreams())].map(([name, stream]) => [name.toLowerCase(), stream]))
  if (streams.has('encryptedpackage')) {
    facts.mime = claimedTypes.find((type) => ZIPPED_DOCUMENT.test(type))
    const message = 'The document needs a password, so its text, title, author and date cannot be read.'
    return void job.warnings.push({ code: 'encrypted', leaves: 'partial', message })
  }
  facts.mime = [...TYPES_BY_STREAM].find(([name]) => streams.has(name))?.[1]
  if (job.measureOnly) return

  const summary = await readPropertySet(compound, streams.get('\x05summaryinformation'))
  const text = (id: number): string | undefined => summary.get(id)?.toString() || undefined
  fillMissing(facts, {
    title: text(SUMMARY.title),
    description: text(SUMMARY.comments) ?? text(SUMMARY.subject),
    authors: splitNames(text(SUMMARY.author)),
    keywords: listOf(text(SUMMARY.keywords)),
    published: text(SUMMARY.created),
    modified: text(SUMMARY.saved),
    pages: Number(summary.get(SUMMARY.pages)),
  })
  if (!streams.has('powerpoint document')) return
  const documentSummary = await readPropertySet(compound, streams.get('\x05documentsummaryinformation'))
  fillMissing(facts, { pages: Number(documentSummary.get(SLIDES)) })
}

/** Reads the stream's first property set (MS-OLEPS): a table of IDs and offsets, followed by typed values. */
async function readPropertySet(compound: CompoundFile, stream: CompoundStream | undefined): Promise<Properties> {
  const properties: Properties = new Map()
  const bytes = stream ? await compound.read(stream, MAX_PROPERTY_SET_BYTES) : new Uint8Array()
  // In a password-protected document, the stream may be encrypted.
  if (bytes.length < 56 || viewOf(bytes).getUint16(0, true) !== 0xfffe) return properties
  const set = bytes.subarray(viewOf(bytes).getUint32(44, true))
  const view = viewOf(set)
  const values = new Map<number, Uint8Array>()
  for (let index = 0; index < view.getUint32(4, true); index++) {
    const value = set.subarray(view.getUint32(12 + index * 8, true))
    if (value.length >= 8) values.set(view.getUint32(8 + index * 8, true), value)
  }
  const stated = values.get(CODE_PAGE)
  const page = stated ? viewOf(stated).getUint16(4, true) : 1252
  for (const id of [...Object.values(SUMMARY), SLIDES])
    properties.set(id, await parsePropertyValue(values.get(id), page))
  return properties
}

async function parsePropertyValue(value: Uint8Array | undefined, page: number): Promise<string | number | undefined> {
  if (!value) return undefined
  const view = viewOf(value)
  const [type, number] = [view.getUint16(0, true), view.getUint32(4, true)]
  if (type === PROPERTY_TYPE.short || type === PROPERTY_TYPE.long)
    return type === PROPERTY_TYPE.short ? number & 0xffff : number
  if (type === PROPERTY_TYPE.time) return parseFiletime(view.getBigUint64(4, true))
  if (type === PROPERTY_TYPE.wideText) return utf16(value.subarray(8, 8 + number * 2), 'le').split('\0', 1)[0]
  return type === PROPERTY_TYPE.text
    ? (await decodeCodePage(value.subarray(8, 8 + number), page)).split('\0', 1)[0]
    : undefined
}
