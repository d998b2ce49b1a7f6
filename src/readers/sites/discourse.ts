import type { Site, SiteContext, SiteData } from './table/site.ts'

/**
 * Reads the author and date of the post that the link names. The page's meta tags describe that post, but its
 * structured data names the author of the whole topic.
 */
function read({ url, markup }: SiteContext): SiteData {
  const number = url.pathname.split('/').findLast(Boolean)
  const post = markup
    .all('.crawler-post-meta')
    .find((each) => each.first('[itemprop=position]').text.replace('#', '') === number)
  const author = post?.first('[itemprop=author]')
  return {
    authors: [author?.first('[itemprop=name]').text],
    authorUrl: author?.first('a').attribute('href'),
    published: post?.first('time').attribute('datetime'),
  }
}

export const discourse: Site = {
  name: 'Discourse',
  domains: [],
  selfHosted: {
    path: /\/t\/[^/]+\/\d+\/\d+\/?$/,
    isRunning: (page) => page.meta('generator').some((name) => name.startsWith('Discourse')),
  },
  read,
}
