import type { FrameGrabber, RandomAccessFile } from '../../model/imaging.ts'
import type { Media } from '../../model/media.ts'
import type { Settings } from '../../model/options/index.ts'
import type { Resource } from '../../model/resource.ts'
import type { Diagnostic } from '../../model/warnings.ts'
import type { Deadline } from '../deadline.ts'
import type { Fetcher } from '../fetcher.ts'

/** A page to render. It has already been fetched, and is not requested again. */
export interface RenderRequest {
  url: URL
  html: string
  response: Pick<Resource, 'status' | 'headers' | 'redirects' | 'redirectCookies'>
  /** The texts of its title and meta tags as served, which show when a script has changed them. */
  servedTexts: string[]
  /** Whether the page is an app shell, which is empty until its scripts have run. */
  isShell: boolean
  /** Whether its body is needed too, in which case the metadata alone does not end the wait. */
  needsContent: boolean
  needsImages: boolean
  settings: Settings
  fetcher: Fetcher
  deadline: Deadline
  warnings: Diagnostic[]
}

export interface RenderedPage {
  /** The current document, serialised as UTF-8. */
  resource: Resource
  screenshot(): Promise<Media>
  /** Prints the page on A4. */
  pdf(): Promise<Media>
}

/** A video to take frames from. */
export interface PlaybackRequest {
  file: RandomAccessFile
  settings: Settings
  deadline: Deadline
}

/** The pipeline's view of a browser. It uses none of Playwright's types, because Playwright may not be installed. */
export interface Renderer {
  /** The page is open until `use` settles. */
  render<T>(request: RenderRequest, use: (page: RenderedPage) => Promise<T>): Promise<T>
  play<T>(request: PlaybackRequest, use: (frameAt: FrameGrabber) => Promise<T>): Promise<T>
  close(): Promise<void>
}
