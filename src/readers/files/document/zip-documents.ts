import { decodePercents } from '../../../text/clean.ts'
import { decodeText } from '../../../text/encodings/decode.ts'
import { latin1 } from '../bytes/binary.ts'
import { corruptError, ifWithinLimits, ReadLimitError } from '../bytes/errors.ts'
import { parseXml, type XmlElement } from '../containers/xml.ts'
import { MAX_COVER_BYTES, reserveCover } from '../cover.ts'
import { type FileJob, fillMissing, splitNames } from '../facts.ts'
import { kindOf } from '../identify/kinds.ts'
import { readCentralDirectory, readZipEntry, scanLocalHeaders, type ZipEntry } from './zip.ts'

const MAX_XML_BYTES = 256 * 1024
/** The central directory costs a request, so it is fetched only if one of the first entries matches this. */
const DOCUMENT_ENTRY =
  /^(?:mimetype$|\[Content_Types\]|META-INF\/container|(?:_rels|docProps|word|xl|ppt|customXml|OEBPS)\/)/
const COVER_NAME = /(?<![a-z]|back.)(?:front)?cover/i
const OFFICE = 'application/vnd.openxmlformats-officedocument'
const OFFICE_TYPES: [RegExp, string][] = [
  [/^word\//, `${OFFICE}.wordprocessingml.document`],
  [/^xl\//, `${OFFICE}.spreadsheetml.sheet`],
  [/^ppt\//, `${OFFICE}.presentationml.presentation`],
]

interface ZipPackage {
  job: FileJob
  entries: Map<string, ZipEntry>
  /** This is false if only the first entries are known. */
  isComplete: boolean
}

async function readXmlEntry({ job, entries }: ZipPackage, name: string | undefined): Promise<XmlElement | undefined> {
  const entry = entries.get(name ?? '')
  return entry && parseXml((await decodeText(await readZipEntry(job.file, entry, MAX_XML_BYTES))).text)
}

async function readCoverEntry({ job, entries }: ZipPackage, name: string | undefined): Promise<void> {
  const entry = entries.get(name ?? '')
  if (!entry || !(await reserveCover(job, entry.compressedSize))) return
  job.facts.embeddedImage = await ifWithinLimits(readZipEntry(job.file, entry, MAX_COVER_BYTES))
}

/** Prefixes are ignored because they vary between programs. */
const findByLocalName = (root: XmlElement | undefined, name: string): XmlElement[] =>
  root?.descendants.filter(({ localName }) => localName === name) ?? []

const textsIn = (root: XmlElement | undefined, name: string): string[] =>
  findByLocalName(root, name).flatMap(({ text }) => text.trim() || [])

async function readOffice(archive: ZipPackage): Promise<void> {
  const { facts } = archive.job
  const names = [...archive.entries.keys()]
  const core = await readXmlEntry(
    archive,
    names.find((name) => /^docProps\/core\.xml$|\.psmdcp$/i.test(name)),
  )
  const first = (name: string): string | undefined => textsIn(core, name)[0]
  fillMissing(facts, {
    title: first('title'),
    description: first('description') ?? first('subject'),
    authors: splitNames(first('creator')),
    published: first('created'),
    modified: first('modified'),
    keywords: textsIn(core, 'keywords'),
    lang: first('language'),
  })
  const counts = await readXmlEntry(archive, 'docProps/app.xml')
  const slides = archive.isComplete ? names.filter((name) => /^ppt\/slides\/[^/]+\.xml$/.test(name)).length : 0
  fillMissing(facts, { pages: slides || Number(textsIn(counts, 'slides')[0] ?? textsIn(counts, 'pages')[0]) })
  await readCoverEntry(
    archive,
    names.find((name) => /^docProps\/thumbnail\.(?:jpe?g|png)$/i.test(name)),
  )
}

async function readOpenDocument(archive: ZipPackage): Promise<void> {
  const meta = await readXmlEntry(archive, 'meta.xml')
  const first = (name: string): string | undefined => textsIn(meta, name)[0]
  fillMissing(archive.job.facts, {
    title: first('title'),
    description: first('description') ?? first('subject'),
    // `creator` is the person who last saved the document.
    authors: splitNames(first('initial-creator') ?? first('creator')),
    published: first('creation-date'),
    modified: first('date'),
    keywords: textsIn(meta, 'keyword'),
    lang: first('language'),
    pages: Number(findByLocalName(meta, 'document-statistic')[0]?.attributes['meta:page-count']),
  })
  await readCoverEntry(archive, 'Thumbnails/thumbnail.png')
}

async function readEpub(archive: ZipPackage): Promise<void> {
  const path = findByLocalName(await readXmlEntry(archive, 'META-INF/container.xml'), 'rootfile')[0]?.attributes[
    'full-path'
  ]
  const book = await readXmlEntry(archive, path)
  if (!book) throw corruptError()
  const [metadata] = findByLocalName(book, 'metadata')
  const metas = findByLocalName(metadata, 'meta')
  const dates = findByLocalName(metadata, 'date')
  fillMissing(archive.job.facts, {
    title: textsIn(metadata, 'title')[0],
    description: textsIn(metadata, 'description')[0],
    authors: textsIn(metadata, 'creator'),
    published: dates.find(({ attributes }) => !/modif|conver/.test(attributes['opf:event'] ?? ''))?.text,
    modified: metas.find(({ attributes }) => attributes.property === 'dcterms:modified')?.text,
    keywords: textsIn(metadata, 'subject'),
    lang: textsIn(metadata, 'language')[0],
  })
  const href = findEpubCover(book, metas.find(({ attributes }) => attributes.name === 'cover')?.attributes.content)
  if (href) await readCoverEntry(archive, decodePercents(new URL(href, `file:///${path}`).pathname.slice(1)))
}

/**
 * EPUB 3 marks the cover with a property. EPUB 2 refers to it in a `meta` element, by ID or sometimes by path. Many
 * books only have "cover" in the image's name.
 */
function findEpubCover(book: XmlElement, stated: string | undefined): string | undefined {
  const images = findByLocalName(book, 'item')
    .map(({ attributes }) => attributes)
    .filter((item) => !/html|svg|css/.test(item['media-type'] ?? '') && !/\.(?:x?html?|svg)$/i.test(item.href ?? ''))
  const cover =
    images.find(({ properties }) => properties?.includes('cover-image')) ??
    images.find(({ id, href }) => stated && (id === stated || href === stated)) ??
    images.find((item) => item['media-type']?.startsWith('image/') && COVER_NAME.test(`${item.id} ${item.href}`))
  return cover?.href
}

async function readPackage(archive: ZipPackage): Promise<void> {
  const { job, entries } = archive
  const marker = entries.get('mimetype')
  const stated = marker && /^[a-z]+\/[a-z\d.+-]+/.exec(latin1(await readZipEntry(job.file, marker, 200)))?.[0]
  const office = OFFICE_TYPES.find(([folder]) => [...entries.keys()].some((name) => folder.test(name)))?.[1]
  const mime = [job.mime, stated, office].find((type) => type && kindOf(type) === 'document')
  if (!mime) return
  job.facts.mime = mime
  await (mime.includes('epub') ? readEpub : mime.includes('oasis') ? readOpenDocument : readOffice)(archive)
}

/** Reads Office, OpenDocument and EPUB files, which are all ZIP archives. Other archives are not inspected. */
export async function readZipDocument(job: FileJob): Promise<void> {
  const { file } = job
  const first = [...scanLocalHeaders(file.head).keys()]
  if (job.mime === 'application/zip' && !first.some((name) => DOCUMENT_ENTRY.test(name))) return
  let entries: Map<string, ZipEntry>
  try {
    entries = await readCentralDirectory(file)
  } catch (error) {
    // Many documents have their metadata near the start, so it can be read without the central directory.
    await readPackage({ job, entries: scanLocalHeaders(await file.readHead(file.budget)), isComplete: false }).catch(
      () => {},
    )
    if (error instanceof ReadLimitError && job.facts.published) return
    throw error
  }
  await readPackage({ job, entries, isComplete: true })
}
