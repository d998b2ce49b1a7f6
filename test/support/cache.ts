import { onTestFinished } from 'vitest'
import { createPreviewer } from '../../src/index.ts'
import { LOCAL } from './server.ts'

/** Creates a previewer for one test. Its `title` method is a short way to tell which fetch a preview came from. */
export function previewer(options) {
  const made = createPreviewer({ ...LOCAL, ...options })
  onTestFinished(made.close)
  return { ...made, title: async (link, more) => (await made.preview(link, more)).title }
}
