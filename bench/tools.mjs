// Each tool takes a page's bytes and returns the fields that the scorer needs. Each is loaded only in its own process.

const asList = (value) => [value ?? []].flat().filter((each) => typeof each === 'string' && each)
const text = (bytes) => bytes.toString('utf8')

/** The tools that extract the main content. */
export const READERS = {
  async Descry() {
    const { extract } = await import('../dist/index.js')
    return async (body, { url, contentType }) => ({
      text: (await extract({ url, body, contentType }, { include: ['content'] })).content?.text,
    })
  },

  async Readability() {
    const [{ Readability }, { parseHTML }] = await Promise.all([import('@mozilla/readability'), import('linkedom')])
    return async (bytes) => ({ html: new Readability(parseHTML(text(bytes)).document).parse()?.content })
  },

  async Defuddle() {
    const [{ Defuddle }, { parseHTML }] = await Promise.all([import('defuddle/node'), import('linkedom')])
    return async (bytes, { url }) => ({
      html: (await Defuddle(parseHTML(text(bytes)).document, url, { useAsync: false })).content,
    })
  },
}

export const TOOLS = {
  async Descry() {
    const { extract } = await import('../dist/index.js')
    return async (body, { url, contentType }) => {
      const { title, authors, published, description, image } = await extract({ url, body, contentType })
      return { title, authors, published, description, image: image?.url }
    }
  },

  async metascraper() {
    const names = ['author', 'date', 'description', 'image', 'logo', 'publisher', 'title', 'url', 'lang']
    const rules = await Promise.all(names.map(async (name) => (await import(`metascraper-${name}`)).default()))
    const scrape = (await import('metascraper')).default(rules)
    return async (bytes, { url }) => {
      const { title, author, date, description, image } = await scrape({ url, html: text(bytes) })
      return { title, authors: asList(author), published: date, description, image }
    }
  },

  async 'open-graph-scraper'() {
    const { default: scrape } = await import('open-graph-scraper')
    return async (bytes) => {
      const { result } = await scrape({ html: text(bytes) })
      return {
        title: result.ogTitle,
        authors: asList(result.author ?? result.articleAuthor),
        published: result.articlePublishedTime ?? result.ogDate,
        description: result.ogDescription,
        image: result.ogImage?.[0]?.url,
      }
    }
  },

  async 'unfurl.js'() {
    const { unfurl } = await import('unfurl.js')
    return async (bytes, { url, contentType }) => {
      // This is the minimum that unfurl.js accepts as a response, so that the cost of a `Response` is not counted
      // against it.
      const reply = { status: 200, headers: new Map([['Content-Type', contentType]]), arrayBuffer: async () => bytes }
      const { open_graph: graph, ...page } = await unfurl(url, { oembed: false, fetch: async () => reply })
      return {
        title: graph?.title ?? page.title,
        authors: asList(page.author ?? graph?.articles?.[0]?.author),
        published: graph?.articles?.[0]?.published_time,
        description: graph?.description ?? page.description,
        image: graph?.images?.[0]?.url,
      }
    }
  },

  // This is not a previewer. It shows the minimum cost of any tool that is built on this tokenizer.
  async 'htmlparser2 Tokenizer alone'() {
    const { Tokenizer } = await import('htmlparser2')
    const events =
      'attribdata attribentity attribend attribname cdata closetag comment declaration end opentagend opentagname processinginstruction selfclosingtag text textentity'
    const handler = Object.fromEntries(events.split(' ').map((event) => [`on${event}`, () => {}]))
    return async (bytes) => {
      const tokenizer = new Tokenizer({ decodeEntities: false }, handler)
      tokenizer.write(bytes.toString('latin1'))
      tokenizer.end()
      return {}
    }
  },

  async Defuddle() {
    const [{ Defuddle }, { parseHTML }] = await Promise.all([import('defuddle/node'), import('linkedom')])
    return async (bytes, { url }) => {
      const page = await Defuddle(parseHTML(text(bytes)).document, url, { useAsync: false })
      const { title, author, published, description, image } = page
      return { title, authors: asList(author), published, description, image }
    }
  },
}
