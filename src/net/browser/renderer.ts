import type { FrameGrabber, RandomAccessFile } from '../../model/imaging.ts'
import type { Media } from '../../model/media.ts'
import type { Settings } from '../../model/options/index.ts'
import type { Warning } from '../../model/preview.ts'
import type { Resource } from '../../model/resource.ts'
import type { Deadline } from '../deadline.ts'
import type { Fetcher } from '../fetcher.ts'

/** A page to draw. It has been fetched already, and is not asked for again. */
export interface RenderRequest {
  url: URL
  html: string
  response: Pick<Resource, 'status' | 'headers' | 'redirects' | 'redirectCookies'>
  /** The texts of its title and meta tags, to tell when a script has set others. */
  servedTexts: string[]
  /** It has nothing to say until its scripts have run. */
  isShell: boolean
  /** Its body is wanted too, so the metadata alone does not end the wait. */
  needsContent: boolean
  needsImages: boolean
  settings: Settings
  fetcher: Fetcher
  deadline: Deadline
  warnings: Warning[]
}

export interface RenderedPage {
  /** The document as it stands, in UTF-8. */
  resource: Resource
  screenshot(): Promise<Media>
  /** On A4. */
  pdf(): Promise<Media>
}

/** A video to take frames from. */
export interface PlaybackRequest {
  file: RandomAccessFile
  settings: Settings
  deadline: Deadline
}

/** What the pipeline knows of a browser. It names nothing of Playwright's, which may not be installed. */
export interface Renderer {
  /** The page is open until `use` settles. */
  render<T>(visit: RenderRequest, use: (page: RenderedPage) => Promise<T>): Promise<T>
  play<T>(showing: PlaybackRequest, use: (frameAt: FrameGrabber) => Promise<T>): Promise<T>
  close(): Promise<void>
}
