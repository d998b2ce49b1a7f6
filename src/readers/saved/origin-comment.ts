import type { Resource } from '../../model/resource.ts'
import { parseUrl, publicHref, webUrl } from '../../text/links/parse.ts'

const MARK_OF_THE_WEB = /<!--\s*saved from url=\(\d{1,5}\)(\S+?)\s*-->/i
/** The line above the address is in the user's language. */
const SINGLE_FILE_COMMENT = /<!--[^>]{0,99}SingleFile[^>]{0,99}?\burl: ?(\S+)/
/** Written by tools only to give a file the rights of a zone. */
const ZONE_PLACEHOLDER = 'http://localhost/'

/** Where a page came from, by the comment that a browser or SingleFile has put at its top. */
export function parseOriginComment(start: string, file: URL): Pick<Resource, 'savedFrom' | 'resolveImage'> {
  const origin = webUrl((MARK_OF_THE_WEB.exec(start) ?? SINGLE_FILE_COMMENT.exec(start))?.[1])
  if (!origin || origin.href === ZONE_PLACEHOLDER) return {}
  return {
    savedFrom: new URL(publicHref(origin)),
    resolveImage: (written) => (isLocalCopy(written, file) ? undefined : written),
  }
}

/**
 * A browser puts a page's pictures into a folder beside it, which the site does not have. The folder has the file's
 * name and an ending, which is `_files` or its translation.
 */
function isLocalCopy(written: string, file: URL): boolean {
  const folder = /^(?:\.\/)?([^/:]+)\/[^/]+$/.exec(written.trim())?.[1]
  if (!folder) return false
  const path = parseUrl(folder, file)?.pathname ?? ''
  const stem = file.pathname.replace(/\.\w+$/, '')
  return folder.endsWith('_files') || (path.startsWith(stem) && /^[_.-][a-z]+$/i.test(path.slice(stem.length)))
}
