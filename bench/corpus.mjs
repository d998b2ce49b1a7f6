import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gunzipSync } from 'node:zlib'

/** A corpus is a folder with `labels.jsonl`, the gzipped pages that it names, and the scorer `score.mjs`. */
export function readLabels(folder) {
  const lines = readFileSync(join(folder, 'labels.jsonl'), 'utf8').split('\n').filter(Boolean)
  return lines.map((line) => JSON.parse(line))
}

/** A corpus for the main content also has `content.jsonl.gz` and `score-content.mjs`. */
export function readContentLabels(folder) {
  const lines = gunzipSync(readFileSync(join(folder, 'content.jsonl.gz')))
    .toString()
    .split('\n')
    .filter(Boolean)
  return lines.map((line) => JSON.parse(line))
}

export const readPage = (folder, { file }) => gunzipSync(readFileSync(join(folder, file)))
