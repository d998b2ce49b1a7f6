import { existsSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import type { Preview } from '../../model/preview.ts'
import { localBlob, localFileUrl } from '../../net/node/local-file.ts'
import type { Previewer } from '../../pipeline/previewer.ts'
import { decodeText } from '../../text/encodings/decode.ts'
import { looksLikePath, webUrl } from '../../text/links/parse.ts'
import { usageError } from './flags.ts'

const MAX_LINK_LIST_BYTES = 1024 * 1024

export type PreviewTask = () => Promise<Preview>

/** Creates the preview tasks for one operand. `sourceUrl` is the URL that a file or standard input came from. */
export async function createTasks(
  operand: string,
  sourceUrl: string | undefined,
  previewer: Previewer,
): Promise<PreviewTask[]> {
  if (operand === '-') return createStdinTasks(sourceUrl, previewer)
  const file = existsSync(operand) ? pathToFileURL(operand).href : operand
  if (!looksLikePath(file)) return [() => previewer.preview(operand)]
  if (!sourceUrl) return [async () => previewer.preview(localFileUrl(file), { allowFiles: true })]
  return [async () => previewer.extract({ url: sourceUrl, body: await localBlob(localFileUrl(file)) })]
}

/** Standard input holds a page, a file, or a list with one link per line. */
async function createStdinTasks(sourceUrl: string | undefined, previewer: Previewer): Promise<PreviewTask[]> {
  const body = Buffer.concat(await process.stdin.toArray())
  if (body.length === 0) throw usageError('Standard input is empty. Pipe a page, a file or some links into it.')
  const lines =
    sourceUrl || body.length > MAX_LINK_LIST_BYTES ? [] : ((await decodeText(body)).text.match(/\S.*/g) ?? [])
  const areLinks = lines.length > 0 && lines.every((line) => !/\s\S/.test(line) && webUrl(line))
  if (areLinks) return lines.map((link) => () => previewer.preview(link))
  return [() => previewer.extract({ url: sourceUrl ?? 'file:///dev/stdin', body })]
}
