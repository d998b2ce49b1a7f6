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

/**
 * The attributes that every frame gets. The referrer policy is set because YouTube does not play without a referrer.
 */
const COMMON_ATTRIBUTES =
  'referrerpolicy="strict-origin-when-cross-origin" loading="lazy" style="border:0;max-width:100%"'

/** The maximum width or height, in pixels. A frame that asks for more is only trying to cover the page. */
const MAX_SIDE = 4096

/** Scales a size down to the limits and keeps its aspect ratio. If one side is unknown, the other is simply capped. */
export function scaleToFit<S extends Size>({ width, height }: S, limits: SizeLimits): Pick<S, 'width' | 'height'> {
  const { maxWidth = Number.POSITIVE_INFINITY, maxHeight = Number.POSITIVE_INFINITY } = limits
  const scale = Math.min(1, maxWidth / (width || 1), maxHeight / (height || 1))
  const scaled = (side: number | undefined): number | undefined =>
    side ? Math.max(1, Math.round(side * scale)) : undefined
  return { width: scaled(width), height: scaled(height) }
}

/** Fills in a missing width (640 pixels) or height (16:9), because oEmbed requires both. */
export function completeSize({ width, height }: Size, limits: SizeLimits): Required<Size> {
  const fullWidth = width ?? Math.min(640, limits.maxWidth ?? 640)
  const fullHeight = height ?? Math.min(Math.ceil((fullWidth * 9) / 16), limits.maxHeight ?? Number.POSITIVE_INFINITY)
  return { width: fullWidth, height: fullHeight }
}

export const sizeAttributes = ({ width, height }: Size): string =>
  ` width="${width ?? '100%'}"${height ? ` height="${height}"` : ''}`

/** Creates an embed with a sandboxed `<iframe>`, built from scratch. Returns `undefined` if `src` is not https. */
export function createFrameEmbed(frame: EmbedFrame, limits: SizeLimits): Embed | undefined {
  const url = webUrl(frame.src)
  if (url?.protocol !== 'https:') return undefined
  const src = publicHref(url)
  const size = scaleToFit(scaleToFit(frame, { maxWidth: MAX_SIDE, maxHeight: MAX_SIDE }), limits)
  const title = escapeMarkup(frame.title?.slice(0, 200) || url.hostname)
  const { sandbox, allow } = frameAttributes(frame.needs)
  const attributes = `sandbox="${sandbox}"${allow && ` allow="${allow}"`} ${COMMON_ATTRIBUTES}`
  return {
    html: `<iframe src="${escapeMarkup(src)}"${sizeAttributes(size)} title="${title}" ${attributes}></iframe>`,
    src,
    ...size,
  }
}
