import type { Resource } from '../../model/resource.ts'
import { parseUrl, publicHref, webUrl } from '../../text/links/parse.ts'

const MARK_OF_THE_WEB = /<!--\s*saved from url=\(\d{1,5}\)(\S+?)\s*-->/i
/** The line above the URL is in the user's language, so only the word "SingleFile" is matched. */
const SINGLE_FILE_COMMENT = /<!--[^>]{0,99}SingleFile[^>]{0,99}?\burl: ?(\S+)/
/** Tools write this URL only to put a file in a security zone, so it is not the page's origin. */
const ZONE_PLACEHOLDER = 'http://localhost/'

/** Finds a saved page's original URL in the comment that a browser or SingleFile put at its top. */
export function parseOriginComment(start: string, file: URL): Pick<Resource, 'savedFrom' | 'resolveImage'> {
  const origin = webUrl((MARK_OF_THE_WEB.exec(start) ?? SINGLE_FILE_COMMENT.exec(start))?.[1])
  if (!origin || origin.href === ZONE_PLACEHOLDER) return {}
  return {
    savedFrom: new URL(publicHref(origin)),
    resolveImage: (written) => (isLocalCopy(written, file) ? undefined : written),
  }
}

/**
 * A browser saves a page's images in a folder next to the file, and that folder does not exist on the site. The
 * folder's name is the file's name plus `_files` or a translation of it.
 */
function isLocalCopy(written: string, file: URL): boolean {
  const folder = /^(?:\.\/)?([^/:]+)\/[^/]+$/.exec(written.trim())?.[1]
  if (!folder) return false
  const path = parseUrl(folder, file)?.pathname ?? ''
  const stem = file.pathname.replace(/\.\w+$/, '')
  return folder.endsWith('_files') || (path.startsWith(stem) && /^[_.-][a-z]+$/i.test(path.slice(stem.length)))
}
