import { jsonLdThings, microdataThings } from '../metadata/schema.ts'
import { perPage } from '../page.ts'

const FORUM_PROGRAMS = /discourse|vbulletin|phpbb|xenforo|mybb|flarum|nodebb|invision|vanilla/i
const THREAD_PATH = /\/(?:forums?|threads?|t|topics?|questions|discussions?)\/|viewtopic|showthread/
const FORUM_HOST = /^(?:forums?|community)\./

export const isThread = perPage((page): boolean => {
  const has = (type: RegExp): boolean =>
    [...jsonLdThings(page), ...microdataThings(page)].some((thing) => thing.is(type))
  if (FORUM_PROGRAMS.test(page.meta('generator')[0] ?? '') || has(/DiscussionForumPosting|QAPage/)) return true
  return (THREAD_PATH.test(page.url.pathname) || FORUM_HOST.test(page.base.host)) && !has(/Article$|BlogPosting/)
})
