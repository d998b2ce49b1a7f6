import { joinBytes } from '../../../../model/bytes.ts'
import { DescryError } from '../../../../model/errors.ts'
import type { Deadline } from '../../../../net/deadline.ts'
import { corrupt, OutOfReach, TooCostly } from '../../bytes/failures.ts'
import { xmpFacts } from '../../containers/xmp.ts'
import { fill, type Job, MAX_CONTENT, wantsContent } from '../../facts.ts'
import { asWritten, infoFacts } from '../info.ts'
import type { About, Asker, Block, Message, Request } from './messages.ts'
import { contentOf, openingOf } from './prose.ts'

/** Up to this size a file is fetched whole, which costs less than many ranges. */
export const SMALL_PDF = 256 * 1024

export class Locked extends Error {}

interface Wishes {
  /** Whether the description is still to be read. */
  about: boolean
  /** Stands after the file's own bytes. */
  revision?: Uint8Array
}

/** Has pdf.js read the file: its first page, or all pages where the content is wanted. */
export async function readByLibrary(job: Job, { about, revision = new Uint8Array() }: Wishes): Promise<void> {
  const { file, facts } = job
  const size = file.size ?? 0
  const wantsAllPages = wantsContent(job)
  const isWhole = size <= SMALL_PDF || (wantsAllPages && size <= file.spare)
  // pdf.js takes over the bytes that it is given, so it gets copies.
  const bytes = isWhole ? new Uint8Array(await file.upTo(0, size)) : undefined
  const pages: Block[][] = []
  let length = 0
  let failure: Error | undefined
  const asker: Asker = {
    async bytesAt(start, end) {
      const added = revision.subarray(Math.max(0, start - size), Math.max(0, end - size))
      return new Uint8Array(joinBytes([await file.upTo(start, end - start), added]))
    },
    report(report) {
      if ('about' in report) keep(job, report.about)
      else if ('page' in report) {
        if (length > MAX_CONTENT) throw new TooCostly(`Only the first ${pages.length} pages of the text are given.`)
        pages.push(report.page)
        length += report.page.reduce((sum, { text }) => sum + text.length, 0)
      } else if (report.failure === 'memory') throw outOfMemory()
      // Thrown here, it would end a thread that can be used again.
      else failure = report.failure === 'locked' ? new Locked() : corrupt()
    },
  }
  try {
    await run(job, { size: size + revision.length, bytes, wantsAbout: about, wantsAllPages }, asker)
    if (failure) throw failure
  } catch (error) {
    // Without its first page, a file that has been described lacks nothing that it promises.
    if (!(error instanceof OutOfReach && facts.published && !wantsAllPages)) throw error
  } finally {
    const { title, description } = openingOf(pages[0] ?? [])
    // The same file is to give the same description, whatever else is asked for.
    fill(facts, { description: !facts.title || size <= SMALL_PDF ? description : undefined, title })
    if (wantsAllPages) facts.content = contentOf(pages)
  }
}

const outOfMemory = (): TooCostly => new TooCostly('The PDF takes too much memory to read.')

function keep({ facts }: Job, { info, xmp, lang, pages }: About): void {
  fill(facts, infoFacts(info), { lang, pages }, xmp ? asWritten(xmpFacts(xmp)) : {})
}

async function run({ run: { runtime, deadline } }: Job, request: Request, asker: Asker): Promise<void> {
  const threads = await runtime.threads?.('pdf-thread.js')
  if (!threads) return inPlace(request, asker, deadline)
  const onMessage = (message: Message): unknown =>
    'range' in message ? asker.bytesAt(...message.range) : asker.report(message)
  await threads.run(request, deadline, onMessage).catch((error: unknown) => {
    throw Object(error).code === 'ERR_WORKER_OUT_OF_MEMORY' ? outOfMemory() : error
  })
}

async function inPlace(request: Request, asker: Asker, deadline: Deadline): Promise<void> {
  const { readWithPdfjs } = await import('./pdfjs.ts')
  deadline.signal.throwIfAborted()
  // pdf.js leaves timers no turn between pages.
  const report: Asker['report'] = (each) => {
    asker.report(each)
    if (deadline.remaining < 0) throw new DescryError('timeout', 'The time ran out.')
  }
  await readWithPdfjs(request, { ...asker, report }, deadline.signal)
}
