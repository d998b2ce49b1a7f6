import { parseContentType } from '../../model/content-type.ts'
import { hasCode } from '../../model/errors.ts'
import { isLocalFault } from '../../model/local-faults.ts'
import type { Kind } from '../../model/media.ts'
import type { Resource } from '../../model/resource.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import { ReadLimitError } from './bytes/errors.ts'
import { BLOCK_BYTES, FileBytes, SMALL_FILE_BYTES } from './bytes/file-bytes.ts'
import { createReadWarning } from './bytes/read-warning.ts'
import { isText } from './document/is-text.ts'
import { type Facts, type FileJob, wantsContent } from './facts.ts'
import { formatOf } from './formats.ts'
import { fileNameFromDisposition, fileNameFromPath } from './identify/file-name.ts'
import { kindOf, mayBeOfficeDocument } from './identify/kinds.ts'
import { canonicalType, extensionOf, type FileType, sniffType, typeOfName, UNKNOWN_TYPE } from './identify/type.ts'

/** Every file signature lies within this many bytes of the start. */
const HEAD_BYTES = 4100

export interface Inspection extends FileType {
  kind: Kind
  size?: number
  facts: Facts
  /** The file's name in `Content-Disposition`, and in the URL's path. */
  names: { given?: string; inPath?: string }
  /** It is false if the file is too damaged to show or play. */
  isUsable: boolean
  warnings: Diagnostic[]
}

/** Identifies a file and reads its metadata from as few bytes as possible. A failure on the way becomes a warning. */
export async function inspectFile(resource: Resource, run: FileJob['run'], measureOnly = false): Promise<Inspection> {
  const { headers, url } = resource
  const { settings } = run
  const file = new FileBytes(resource, settings.maxBytes)
  file.raiseBudget(SMALL_FILE_BYTES + 1)
  const head = (await file.readHead((file.size ?? 0) <= SMALL_FILE_BYTES ? SMALL_FILE_BYTES + 1 : HEAD_BYTES)).subarray(
    0,
    HEAD_BYTES,
  )
  if (head.length === 0 && file.streamError) throw file.streamError
  if (headers.get('accept-ranges') || headers.get('content-encoding')) await file.fetchSize()

  const names = {
    given: await fileNameFromDisposition(headers.get('content-disposition')),
    inPath: await fileNameFromPath(url),
  }
  const header = parseContentType(headers.get('content-type'))
  const declared = canonicalType(header.mime ?? UNKNOWN_TYPE)
  const textual = head.length > 0 && isText(head)
  const named = await typeOfName(names.given ?? names.inPath)
  const promised = named ? [declared, named] : [declared]
  const sniffed = textual ? undefined : await sniffType(head, promised)
  const mime = sniffed?.mime ?? (head.length > 0 && declared.startsWith('text/') ? UNKNOWN_TYPE : declared)
  const job: FileJob = { file, facts: {}, mime, claimedTypes: promised, url, run, warnings: [], measureOnly }
  const format = textual ? undefined : formatOf(mime)

  try {
    if (textual) {
      file.raiseBudget(BLOCK_BYTES)
      const { readText } = await import('./document/text.ts')
      await readText(job, { declared, named, label: header.charset, override: settings.charset })
    } else if (format && head.length > 0) {
      file.raiseBudget(format.budget - file.budget)
      const readMetadata = await format.load()
      if (wantsContent(job) && mayBeOfficeDocument(mime))
        await (await import('./office/index.ts')).readWithContent(job, readMetadata)
      else await readMetadata(job)
    }
    if (file.streamError) throw file.streamError
  } catch (error) {
    settings.signal?.throwIfAborted()
    if (hasCode(error, 'invalid_option') || isLocalFault(error)) throw error
    const cause =
      error instanceof ReadLimitError || file.isFullyRead ? error : (file.streamError ?? earlyEnd(file) ?? error)
    job.warnings.push(createReadWarning(cause, job, format?.expectedFacts ?? []))
  }

  const { facts, warnings } = job
  dropAbsurdNumbers(facts)
  const expected = promised.find(formatOf)
  if (head.length === 0) warnings.push({ code: 'damaged', leaves: 'partial', message: 'The file is empty.' })
  else if (!sniffed && !format && expected && facts.mime !== 'image/svg+xml' && warnings.length === 0)
    warnings.push({
      code: 'damaged',
      leaves: 'partial',
      message: `The file is not the ${expected} that its name or its header says.`,
    })

  const type = facts.mime ?? mime
  const isUsable = !warnings.some(({ code }) => code === 'damaged') || Boolean(facts.width || facts.duration)
  return {
    mime: type,
    ext: (type === sniffed?.mime && sniffed.ext) || (await extensionOf(type)),
    kind: sniffed || textual || isUsable ? kindOf(type) : 'file',
    size: file.size,
    facts,
    names,
    isUsable,
    warnings,
  }
}

function dropAbsurdNumbers(facts: Facts): void {
  for (const name of ['width', 'height', 'duration', 'pages'] as const) {
    const value = facts[name] ?? 0
    if (!(value > 0 && value < 2 ** 31 && (name === 'duration' || Number.isInteger(value)))) facts[name] = undefined
  }
}

/** If `maxBytes` cut off even the head, that is why the parser failed, whatever its own error says. */
const earlyEnd = (file: FileBytes): ReadLimitError | undefined =>
  file.budget < HEAD_BYTES ? new ReadLimitError() : undefined
