import type { Embed } from '../../model/embeds.ts'
import { type FramePermission, frameAttributes } from '../../model/frames.ts'
import { escapeMarkup } from '../../text/escape.ts'
import { publicHref, webUrl } from '../../text/links/parse.ts'

export interface Size {
  width?: number
  height?: number
}

export interface SizeLimits {
  maxWidth?: number
  maxHeight?: number
}

export interface EmbedFrame extends Size {
  src: string
  title?: string
  needs?: readonly FramePermission[]
}

/** YouTube refuses to play without a referrer. */
const OTHER_ATTRIBUTES =
  'referrerpolicy="strict-origin-when-cross-origin" loading="lazy" style="border:0;max-width:100%"'

/** No screen is larger, so a frame that says more only means to cover the page. */
const MAX_SIDE = 4096

/** Scales down, keeping the shape. With one side unknown there is no shape, and the other is only capped. */
export function scaleToFit<S extends Size>({ width, height }: S, limits: SizeLimits): Pick<S, 'width' | 'height'> {
  const { maxWidth = Number.POSITIVE_INFINITY, maxHeight = Number.POSITIVE_INFINITY } = limits
  const scale = Math.min(1, maxWidth / (width || 1), maxHeight / (height || 1))
  const scaled = (side: number | undefined): number | undefined =>
    side ? Math.max(1, Math.round(side * scale)) : undefined
  return { width: scaled(width), height: scaled(height) }
}

/** A size for what states none, as oEmbed wants numbers: 640 pixels wide, and 16:9. */
export function completeSize({ width, height }: Size, limits: SizeLimits): Required<Size> {
  const fullWidth = width ?? Math.min(640, limits.maxWidth ?? 640)
  const fullHeight = height ?? Math.min(Math.ceil((fullWidth * 9) / 16), limits.maxHeight ?? Number.POSITIVE_INFINITY)
  return { width: fullWidth, height: fullHeight }
}

export const sizeAttributes = ({ width, height }: Size): string =>
  ` width="${width ?? '100%'}"${height ? ` height="${height}"` : ''}`

/** A sandboxed frame, written afresh. Nothing if `src` is not https. */
export function createFrameEmbed(frame: EmbedFrame, limits: SizeLimits): Embed | undefined {
  const url = webUrl(frame.src)
  if (url?.protocol !== 'https:') return undefined
  const src = publicHref(url)
  const size = scaleToFit(scaleToFit(frame, { maxWidth: MAX_SIDE, maxHeight: MAX_SIDE }), limits)
  const title = escapeMarkup(frame.title?.slice(0, 200) || url.hostname)
  const { sandbox, allow } = frameAttributes(frame.needs)
  const rules = `sandbox="${sandbox}"${allow && ` allow="${allow}"`} ${OTHER_ATTRIBUTES}`
  return {
    html: `<iframe src="${escapeMarkup(src)}"${sizeAttributes(size)} title="${title}" ${rules}></iframe>`,
    src,
    ...size,
  }
}
