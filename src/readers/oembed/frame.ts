import type { Embed } from '../../model/embeds.ts'
import { type FrameNeed, frameRules } from '../../model/frames.ts'
import { escapeMarkup } from '../../text/escape.ts'
import { publicHref, webUrl } from '../../text/links/tidy.ts'

export interface Size {
  width?: number
  height?: number
}

export interface Bounds {
  maxWidth?: number
  maxHeight?: number
}

export interface Frame extends Size {
  src: string
  title?: string
  needs?: readonly FrameNeed[]
}

/** YouTube refuses to play without a referrer. */
const OTHER_ATTRIBUTES =
  'referrerpolicy="strict-origin-when-cross-origin" loading="lazy" style="border:0;max-width:100%"'

/** No screen is larger, so a frame that says more only means to cover the page. */
const MAX_SIDE = 4096

/** Scales down, keeping the shape. With one side unknown there is no shape, and the other is only capped. */
export function fit<S extends Size>({ width, height }: S, bounds: Bounds): Pick<S, 'width' | 'height'> {
  const { maxWidth = Number.POSITIVE_INFINITY, maxHeight = Number.POSITIVE_INFINITY } = bounds
  const scale = Math.min(1, maxWidth / (width || 1), maxHeight / (height || 1))
  const scaled = (side: number | undefined): number | undefined =>
    side ? Math.max(1, Math.round(side * scale)) : undefined
  return { width: scaled(width), height: scaled(height) }
}

/** A size for what states none, as oEmbed wants numbers: 640 pixels wide, and 16:9. */
export function wholeSize({ width, height }: Size, bounds: Bounds): Required<Size> {
  const wholeWidth = width ?? Math.min(640, bounds.maxWidth ?? 640)
  const wholeHeight = height ?? Math.min(Math.ceil((wholeWidth * 9) / 16), bounds.maxHeight ?? Number.POSITIVE_INFINITY)
  return { width: wholeWidth, height: wholeHeight }
}

export const sizeAttributes = ({ width, height }: Size): string =>
  ` width="${width ?? '100%'}"${height ? ` height="${height}"` : ''}`

/** A sandboxed frame, written afresh. Nothing if `src` is not https. */
export function frameEmbed(frame: Frame, bounds: Bounds): Embed | undefined {
  const url = webUrl(frame.src)
  if (url?.protocol !== 'https:') return undefined
  const src = publicHref(url)
  const size = fit(fit(frame, { maxWidth: MAX_SIDE, maxHeight: MAX_SIDE }), bounds)
  const title = escapeMarkup(frame.title?.slice(0, 200) || url.hostname)
  const { sandbox, allow } = frameRules(frame.needs)
  const rules = `sandbox="${sandbox}"${allow && ` allow="${allow}"`} ${OTHER_ATTRIBUTES}`
  return {
    html: `<iframe src="${escapeMarkup(src)}"${sizeAttributes(size)} title="${title}" ${rules}></iframe>`,
    src,
    ...size,
  }
}
