import type { Media } from './media.ts'

/** A decoded image. Rows run from the top, and each pixel is RGB or RGBA. */
export interface Pixels {
  data: Uint8Array
  width: number
  height: number
  channels: 3 | 4
}

/** Decoded pixels, or the bytes of an image file. */
export type ImageInput = Pixels | Uint8Array

/** A renderer's only access to a file. The renderer never learns the file's URL or path. */
export interface RandomAccessFile {
  size: number
  /** Returns some bytes from `start` onwards, or an empty array at the end of the file. */
  read(start: number): Promise<Uint8Array>
}

/** Returns the frame at `seconds`, if any. Unless `isExact` is set, it may return the preceding key frame. */
export type FrameGrabber = (seconds: number, isExact: boolean) => Promise<ImageInput | undefined>

/** Keeps a video open until `use` settles. */
export type VideoPlayer = <T>(use: (grabFrame: FrameGrabber) => Promise<T>) => Promise<T>

export interface VideoInput {
  file: RandomAccessFile
  /** The number of seconds of video in `file`, if known. */
  duration?: number
  /** The player to use when ffmpeg is not installed. */
  fallbackPlayer: VideoPlayer
}

export interface TimeLimit {
  remaining: number
  signal: AbortSignal
}

/** The runtime's image operations. The interface uses no types from the optional packages that implement it. */
export interface ImageTools {
  canShrink(): Promise<boolean>
  /**
   * Returns an upright JPEG or WebP of at most `maxBytes` with no metadata, or undefined if sharp is missing or fails.
   */
  shrink(image: Uint8Array, maxBytes: number): Promise<Uint8Array | undefined>
  /** Throws `missing_dependency` if sharp is not installed. `purpose` is the subject of the error message. */
  requireSharp(purpose: string): Promise<void>
  /** Encodes the image as a `data:` URL. */
  encodeScreenshot(image: ImageInput, limit: TimeLimit): Promise<Media>
  renderFirstPage(pdf: RandomAccessFile, limit: TimeLimit): Promise<Pixels>
  pickVideoFrame(video: VideoInput, limit: TimeLimit): Promise<Pixels>
  /** Returns the dominant colours as `#rrggbb`, with the most common first. */
  findColors(image: Uint8Array, limit: TimeLimit): Promise<string[]>
  close(): Promise<void>
}

/** The maximum width and height, in pixels, of a scaled image, a PDF page or a video frame. */
export const MAX_IMAGE_SIDE = 1200
