import { joinBytes } from '../../../model/bytes.ts'
import { DescryError } from '../../../model/errors.ts'
import type { Snippet } from '../../../model/preview.ts'
import type { ByteSource } from '../../../model/resource.ts'
import type { Fetcher } from '../../../net/fetcher.ts'
import { truncateText } from '../../../text/clean.ts'
import { decodeText } from '../../../text/encodings/decode.ts'
import type { Run } from '../../run.ts'

/** The lines of a file that a link names. Lines count from 1, and `to` is included. */
export interface LineRange {
  rawUrl: URL
  from: number
  to: number
}

const TIMEOUT = 4000
const MAX_BYTES = 1024 * 1024
const MAX_LINES = 100
const MAX_LINE_LENGTH = 500
const NEWLINE = 0x0a
const TRAILING_BYTES = 16

/** Maps each language, as a Markdown code fence names it, to its other file extensions. */
const EXTENSIONS: Record<string, string> = {
  c: 'h',
  clojure: 'clj cljs',
  cpp: 'cc cxx hpp hh',
  csharp: 'cs',
  elixir: 'ex exs',
  erlang: 'erl',
  haskell: 'hs',
  html: 'htm',
  javascript: 'js mjs cjs',
  julia: 'jl',
  kotlin: 'kt kts',
  markdown: 'md',
  ocaml: 'ml',
  perl: 'pl pm',
  powershell: 'ps1',
  python: 'py pyi',
  ruby: 'rb gemfile',
  rust: 'rs',
  shell: 'sh bash zsh',
  typescript: 'ts mts cts',
  yaml: 'yml',
}
const NAMED_BY_EXTENSION =
  /^(?:css|dart|dockerfile|go|java|json|jsx|lua|makefile|nix|php|r|scala|scss|sql|svelte|swift|toml|tsx|vue|xml|zig)$/

function languageOf({ pathname }: URL): string | undefined {
  const extension = pathname.toLowerCase().split(/[./]/).at(-1) ?? ''
  if (NAMED_BY_EXTENSION.test(extension)) return extension
  return Object.entries(EXTENSIONS).find(([name, others]) => [name, ...others.split(' ')].includes(extension))?.[0]
}

/** Reads past the end of line `lastLine`, or to the end of the file. Throws if that line is beyond the size limit. */
async function readThroughLine(body: ByteSource, lastLine: number): Promise<Uint8Array> {
  const pieces: Uint8Array[] = []
  let [size, lines] = [0, 0]
  // A few more bytes show whether the file goes on, and complete the last newline of a UTF-16 file.
  let limit = MAX_BYTES
  for (let piece = await body.read(); piece; piece = await body.read()) {
    let end = 0
    for (; end < piece.length && size < limit; size++)
      if (piece[end++] === NEWLINE && ++lines === lastLine) limit = size + TRAILING_BYTES
    pieces.push(piece.subarray(0, end))
    if (size < limit) continue
    if (lines < lastLine) throw new Error('they are not within the first 1 MiB of the file.')
    break
  }
  return joinBytes(pieces)
}

/** Fetches a file as far as the lines of the range, and returns them. */
export async function readLines({ rawUrl, from, to }: LineRange, fetcher: Fetcher, run: Run): Promise<Snippet> {
  const lastLine = Math.min(to, from + MAX_LINES - 1)
  const bytes = await run.deadline.within(TIMEOUT, async (deadline) => {
    const { status, body } = await fetcher.open(rawUrl, { headers: { accept: 'text/plain' }, retries: 0, deadline })
    try {
      if (status !== 200) throw new DescryError('http_status', `GitHub answered with status ${status}.`, { status })
      return await readThroughLine(body, lastLine)
    } finally {
      body.cancel()
    }
  })
  // The last character may be cut in half, which is no sign of a legacy encoding.
  const asUnicode = await decodeText(bytes, 'utf-8')
  const { text } = asUnicode.text.slice(0, -1).includes('\ufffd') ? await decodeText(bytes) : asUnicode
  if (text.includes('\0')) throw new Error('the file is not text.')
  const all = text.replace(/\r?\n$/, '').split(/\r?\n/)
  if (all.length < from) throw new Error(`the file ends at line ${all.length}.`)
  const lines = all.slice(from - 1, lastLine)
  if ((to > lastLine && all.length > lastLine) || lines.some((line) => line.length > MAX_LINE_LENGTH)) {
    const message = `The snippet was cut to ${MAX_LINES} lines of ${MAX_LINE_LENGTH} characters.`
    run.warnings.push({ code: 'limit', message, leaves: 'degraded' })
  }
  return {
    text: lines.map((line) => truncateText(line, MAX_LINE_LENGTH)).join('\n'),
    language: languageOf(rawUrl),
    firstLine: from,
  }
}
