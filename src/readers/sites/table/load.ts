import { readUpTo } from '../../../model/bytes.ts'
import type { OEmbedEndpoint } from '../../../model/embeds.ts'
import { DescryError, messageOf } from '../../../model/errors.ts'
import type { Runtime } from '../../../net/runtime.ts'
import { collapseWhitespace } from '../../../text/clean.ts'
import { decodeText } from '../../../text/encodings/decode.ts'
import { parseUserProviders } from '../../oembed/endpoints/user-providers.ts'
import type { Run } from '../../run.ts'
import type { PlatformTable } from './match.ts'
import { builtInTable } from './table.ts'
import { parseUserTable } from './user-table.ts'

type LoadContext = Pick<Run, 'settings' | 'runtime' | 'warnings'>

interface UserFile {
  content: unknown
  /** The encoding that was used, if it had to be guessed. */
  guessed?: string
}

const MAX_BYTES = 8 * 1024 * 1024
const MODULE = /\.[cm]?[jt]s$/i
const loaded = new WeakMap<Runtime, Map<string, Promise<UserFile>>>()

function parseJson(text: string, guessed: string | undefined): unknown {
  try {
    return JSON.parse(text)
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1]
    const where = position ? ` on line ${text.slice(0, Number(position)).split('\n').length}` : ''
    const remedy = guessed ? ` It was read as ${guessed}: save it as UTF-8.` : ''
    throw new Error(`it is not valid JSON${where} (${collapseWhitespace(messageOf(error))}).${remedy}`)
  }
}

async function readUserFile(path: string, { files }: Runtime, mayBeModule: boolean): Promise<UserFile> {
  if (!files) throw new Error("this runtime cannot read files. Pass the file's content instead of its path.")
  const url = await files.urlOf(path)
  const { bytes, complete } = await readUpTo((await files.open(url)).body, MAX_BYTES)
  if (!complete) throw new Error('it is larger than 8 MiB.')
  const { text, charset, isUnicode } = await decodeText(bytes)
  const guessed = isUnicode ? undefined : charset
  if (mayBeModule && MODULE.test(url.pathname)) {
    if (guessed || charset !== 'utf-8') throw new Error('Node.js reads modules in UTF-8 only. Save it as UTF-8.')
    return { content: (await import(/* @vite-ignore */ url.href)).default }
  }
  return { content: parseJson(text, guessed), guessed }
}

/** Reads a file once for each previewer. A failure is not cached, so the next preview tries again. */
async function loadOnce(
  option: 'platforms' | 'oembedProviders',
  path: string,
  { runtime, warnings }: LoadContext,
): Promise<unknown> {
  const cache = loaded.get(runtime) ?? new Map<string, Promise<UserFile>>()
  const key = `${option} ${path}`
  const file =
    cache.get(key) ??
    readUserFile(path, runtime, option === 'oembedProviders').catch((cause: unknown) => {
      cache.delete(key)
      throw new DescryError('invalid_option', `The option "${option}" names ${path}: ${messageOf(cause)}`, { cause })
    })
  loaded.set(runtime, cache.set(key, file))
  const { content, guessed } = await file
  const readAs = guessed === 'utf-8' ? '' : `, and was read as ${guessed}`
  const message = `The file for "${option}" is not valid UTF-8${readAs}. Save it as UTF-8.`
  if (guessed && !warnings.some((each) => each.message === message))
    warnings.push({ code: 'encoding', leaves: 'complete', message })
  return content
}

/** Returns the validated platform table for the `platforms` and `builtInPlatforms` options. */
export async function loadPlatformTable(context: LoadContext): Promise<PlatformTable> {
  const { platforms, builtInPlatforms } = context.settings
  if (platforms === undefined) return builtInPlatforms ? builtInTable() : { platforms: {} }
  if (typeof platforms !== 'string') return parseUserTable(platforms, 'the option "platforms"', builtInPlatforms)
  return parseUserTable(Object(await loadOnce('platforms', platforms, context)), platforms, builtInPlatforms)
}

/** Returns the validated oEmbed endpoints of the `oembedProviders` option. */
export async function loadUserEndpoints(context: LoadContext): Promise<OEmbedEndpoint[]> {
  const { oembedProviders: given = [] } = context.settings
  if (typeof given !== 'string') return parseUserProviders(given, 'the option "oembedProviders"')
  return parseUserProviders(await loadOnce('oembedProviders', given, context), given)
}
