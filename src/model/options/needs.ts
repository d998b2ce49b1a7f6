import type { Settings } from './index.ts'

/** Whether the caller's rules or plugins read the page. */
export const hasOwnSources = (settings: Settings): boolean =>
  (settings.data !== undefined && Object.keys(settings.data).length > 0) || hasPluginSources(settings)

export const hasPluginSources = ({ plugins }: Settings): boolean => plugins.some(({ sources, data }) => sources || data)

export const mayRender = ({ render, include }: Settings): boolean => render !== false || include.includes('screenshot')

/** Whether the whole decoded page has to be kept. */
export const needsHtml = (settings: Settings): boolean =>
  settings.include.includes('body') || hasOwnSources(settings) || mayRender(settings)
