import type { Site } from './table/site.ts'

export const lemmy: Site = {
  name: 'Lemmy',
  domains: [],
  selfHosted: {
    path: /^\/(?:post|comment)\/\d+(?:\/\d+)?\/?$/,
    isRunning: (page) => page.meta('description').includes('Lemmy'),
  },
  thread: {
    post: '.post-listing, li.comment',
    body: '#postContent, .comment-content, .d-sm-block .post-title + p a[href^=http]',
    author: 'a.person-listing',
  },
}
