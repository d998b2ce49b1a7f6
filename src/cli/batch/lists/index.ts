import { DescryError } from '../../../model/errors.ts'
import { isJsonList, isMarkup, linksInJson, linksInMarkup } from './bookmarks.ts'
import { layoutOf } from './layout.ts'
import { linksInProse } from './prose.ts'
import { linksInTable } from './table.ts'
import { linesOf, textOf } from './text.ts'

const HEAD_LENGTH = 32 * 1024
/** A pipe that has sent a link and then rests this long is judged by what it has sent. */
const PAUSE = 300

export interface ListOptions {
  /** The file's name: its ending is a hint, and errors quote it. */
  name: string
  /** A table's column, by header or by number. */
  column?: string
  /** The bytes come from a program that may take its time. */
  isLive?: boolean
  /** Told of each entry that is left out, and why. */
  onSkip?(why: string): void
  /** Told of a choice that the user may want to make otherwise. */
  onChoice?(note: string): void
}

/** The links in any kind of list, as written and in order, read as they are asked for. */
export async function* linksInList(bytes: AsyncIterable<Uint8Array>, options: ListOptions): AsyncGenerator<string> {
  const { name, column, onSkip = (): void => {} } = options
  const { head, text } = await withHead(textOf(bytes, name), options.isLive)
  const isMarkdown = /\.(?:md|markdown|mdx)$/i.test(name)
  const noSuchColumn = (): DescryError =>
    new DescryError('invalid_option', `${name} is not a table with a column "${column}". Leave --column out.`)
  const isPage = !isMarkdown && isMarkup(head)
  if (isPage && column) throw noSuchColumn()
  if (isPage) return yield* linksInMarkup(text, onSkip)
  if (!column && isJsonList(head)) return yield* linksInJson(linesOf(text), onSkip)

  const layout = isMarkdown ? undefined : layoutOf(head, { column, isNamedTable: /\.(?:[ct]sv|tab)$/i.test(name) })
  if (!layout && column && column !== '1' && !head.toLowerCase().includes(column.toLowerCase())) throw noSuchColumn()
  if (!layout) return yield* linksInProse(linesOf(text), isMarkdown, onSkip)
  if (layout.rivals > 0 && !column) {
    const header = layout.header?.[layout.column]
    const chosen = header ? JSON.stringify(header) : layout.column + 1
    options.onChoice?.(`Several columns hold links. Reading column ${chosen}; choose another with --column.`)
  }
  yield* linksInTable(text, layout, name, onSkip)
}

/** The first lines of a text, and the whole of it again. */
async function withHead(
  pieces: AsyncGenerator<string>,
  isLive = false,
): Promise<{ head: string; text: AsyncIterable<string> }> {
  let start = ''
  let next = pieces.next()
  while (start.length < HEAD_LENGTH) {
    const step = await (isLive && /[./]\w.{0,99}[\r\n]/.test(start) ? unlessPaused(next) : next)
    if (!step || step.done) break
    start += step.value
    next = pieces.next()
  }
  // Its failure is met where the text is read.
  next.catch(() => {})
  async function* text(): AsyncGenerator<string> {
    yield start
    for (let step = await next; !step.done; step = await pieces.next()) yield step.value
  }
  const cut = start.slice(0, HEAD_LENGTH)
  const end = start.length < HEAD_LENGTH ? 0 : Math.max(cut.lastIndexOf('\n'), cut.lastIndexOf('\r')) + 1
  return { head: end ? cut.slice(0, end) : cut, text: text() }
}

function unlessPaused<T>(work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PAUSE, undefined)
    work.then(resolve, reject).finally(() => clearTimeout(timer))
  })
}
