import { anyOf, pattern, words } from '../patterns.ts'

/** Common file extensions that are not top-level domains. That leaves out `zip`, `mov`, `md` and `mobi`. */
export const FILE_EXTENSIONS = words(`html htm xhtml shtml mht mhtml php asp aspx jsp url webloc desktop webarchive eml
  pdf txt rtf doc docx docm xls xlsx xlsm ppt pptx odt ods odp odg epub azw3 djvu tex rst markdown mdx ipynb log
  csv tsv json jsonl ndjson xml rss atom opml yaml yml toml ini ics vcf sql sqlite css js mjs cjs ts jsx tsx
  jpg jpeg jfif png apng gif webp avif heic heif jxl jp2 bmp tif tiff svg ico psd eps dng cr2 nef
  mp3 m4a m4b aac flac wav ogg oga opus aif aiff wma mp4 m4v mkv webm avi wmv flv mpg mpeg ogv 3gp m3u m3u8 srt vtt
  gz tgz bz2 xz zst tar rar 7z iso dmg exe msi apk deb rpm jar ttf otf woff woff2`)

const NAME = String.raw`[^:/\\?#]*\.${anyOf(...FILE_EXTENSIONS)}`
/** A first segment with a dot or a port is a host. Browsers read the full-width dots as dots too. */
const FOLDERS = String.raw`(?!localhost/)[^.。．｡:/\\?#]+[/\\](?:[^:?#]*[/\\])?`
const FILE_NAME = pattern('i')`^(?:${NAME}(?:[?#]|/?$)|${FOLDERS}${NAME}$)`

/** Whether a text such as `report.pdf` or `docs/page.html` names a file, although it has the shape of a bare link. */
export const isFileName = (text: string): boolean => FILE_NAME.test(text)
