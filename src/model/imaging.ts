import type { Media } from './media.ts'

/** Rows from the top, as red, green, blue and perhaps alpha. */
export interface Pixels {
  data: Uint8Array
  width: number
  height: number
  channels: 3 | 4
}

/** Pixels, or the bytes of a picture's file. */
export type ImageInput = Pixels | Uint8Array

/** All that a renderer is given of a file: it has no address and no path. */
export interface RandomAccessFile {
  size: number
  /** Some bytes from `start` on, and none at the end. */
  read(start: number): Promise<Uint8Array>
}

/** The frame at a time, or nothing if there is none. Unless `isExact`, the key frame before it will do. */
export type FrameGrabber = (seconds: number, isExact: boolean) => Promise<ImageInput | undefined>

/** Keeps a video open until `use` settles. */
export type VideoPlayer = <T>(use: (grabFrame: FrameGrabber) => Promise<T>) => Promise<T>

export interface VideoInput {
  file: RandomAccessFile
  /** The seconds that `file` holds, where that is known. */
  duration?: number
  /** For a machine with no ffmpeg. */
  fallbackPlayer: VideoPlayer
}

export interface TimeLimit {
  remaining: number
  signal: AbortSignal
}

/** What can be done with pixels here. It names nothing of the optional packages that do it. */
export interface ImageTools {
  canShrink(): Promise<boolean>
  /** A JPEG or WebP of at most `maxBytes`, upright, with no metadata. Nothing where sharp is missing or fails. */
  shrink(image: Uint8Array, maxBytes: number): Promise<Uint8Array | undefined>
  /** Throws `missing_dependency` without sharp. `purpose` begins the sentence. */
  requireSharp(purpose: string): Promise<void>
  /** As a `data:` image. */
  encodeScreenshot(image: ImageInput, limit: TimeLimit): Promise<Media>
  renderFirstPage(pdf: RandomAccessFile, limit: TimeLimit): Promise<Pixels>
  pickVideoFrame(video: VideoInput, limit: TimeLimit): Promise<Pixels>
  /** As `#rrggbb`, the main one first. */
  findColors(image: Uint8Array, limit: TimeLimit): Promise<string[]>
  close(): Promise<void>
}

/** Of a scaled picture, a page or a frame. */
export const MAX_IMAGE_SIDE = 1200
