import { parseContentType } from '../../model/content-type.ts'
import { hasCode } from '../../model/errors.ts'
import type { Kind } from '../../model/media.ts'
import type { Warning } from '../../model/preview.ts'
import type { Resource } from '../../model/resource.ts'
import { ReadLimitError } from './bytes/errors.ts'
import { BLOCK_BYTES, FileBytes, SMALL_FILE_BYTES } from './bytes/file-bytes.ts'
import { createReadWarning } from './bytes/read-warning.ts'
import { isText } from './document/is-text.ts'
import type { Facts, FileJob } from './facts.ts'
import { formatOf } from './formats.ts'
import { fileNameFromDisposition, fileNameFromPath } from './identify/file-name.ts'
import { kindOf } from './identify/kinds.ts'
import { canonicalType, extensionOf, type FileType, sniffType, typeOfName, UNKNOWN_TYPE } from './identify/type.ts'

/** Every signature lies within this. */
const OPENING = 4100

export interface Inspection extends FileType {
  kind: Kind
  size?: number
  facts: Facts
  /** From `Content-Disposition`, and from the path. */
  names: { given?: string; inPath?: string }
  /** False where the file is too damaged to show or play. */
  isUsable: boolean
  warnings: Warning[]
}

/** Learns what a file is from as few of its bytes as will do. Whatever goes wrong on the way becomes a warning. */
export async function inspectFile(resource: Resource, run: FileJob['run'], measureOnly = false): Promise<Inspection> {
  const { headers, url } = resource
  const { settings } = run
  const file = new FileBytes(resource, settings.maxBytes)
  file.raiseBudget(SMALL_FILE_BYTES + 1)
  const opening = (await file.readHead((file.size ?? 0) <= SMALL_FILE_BYTES ? SMALL_FILE_BYTES + 1 : OPENING)).subarray(
    0,
    OPENING,
  )
  if (opening.length === 0 && file.streamError) throw file.streamError
  if (headers.get('accept-ranges') || headers.get('content-encoding')) await file.fetchSize()

  const names = {
    given: await fileNameFromDisposition(headers.get('content-disposition')),
    inPath: await fileNameFromPath(url),
  }
  const header = parseContentType(headers.get('content-type'))
  const declared = canonicalType(header.mime ?? UNKNOWN_TYPE)
  const textual = opening.length > 0 && isText(opening)
  const named = await typeOfName(names.given ?? names.inPath)
  const promised = named ? [declared, named] : [declared]
  const sniffed = textual ? undefined : await sniffType(opening, promised)
  const mime = sniffed?.mime ?? (opening.length > 0 && declared.startsWith('text/') ? UNKNOWN_TYPE : declared)
  const job: FileJob = { file, facts: {}, mime, claimedTypes: promised, url, run, warnings: [], measureOnly }
  const format = textual ? undefined : formatOf(mime)

  try {
    if (textual) {
      file.raiseBudget(BLOCK_BYTES)
      const { readText } = await import('./document/text.ts')
      await readText(job, { declared, named, label: header.charset, override: settings.charset })
    } else if (format && opening.length > 0) {
      file.raiseBudget(format.budget - file.budget)
      await (await format.load())(job)
    }
    if (file.streamError) throw file.streamError
  } catch (error) {
    settings.signal?.throwIfAborted()
    if (hasCode(error, 'invalid_option')) throw error
    const cause =
      error instanceof ReadLimitError || file.isFullyRead ? error : (file.streamError ?? earlyEnd(file) ?? error)
    job.warnings.push(createReadWarning(cause, job, format?.expectedFacts ?? []))
  }

  const { facts, warnings } = job
  dropAbsurdNumbers(facts)
  const expected = promised.find(formatOf)
  if (opening.length === 0) warnings.push({ code: 'damaged', message: 'The file is empty.' })
  else if (!sniffed && !format && expected && facts.mime !== 'image/svg+xml' && warnings.length === 0)
    warnings.push({ code: 'damaged', message: `The file is not the ${expected} that its name or its header says.` })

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

/** A parser that was given less than the opening fails for that reason, whatever it says. */
const earlyEnd = (file: FileBytes): ReadLimitError | undefined =>
  file.budget < OPENING ? new ReadLimitError() : undefined
