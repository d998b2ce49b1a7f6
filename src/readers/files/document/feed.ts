import { lacksEndTag, throwIfTruncated } from '../bytes/truncation.ts'
import type { XmlElement } from '../containers/xml.ts'
import { type Facts, type FileJob, fillMissing } from '../facts.ts'

/** RSS gives a person as `keeper@example.com (Ada Marsh)`. */
const parsePersonName = (person: string): string[] => {
  const name = /^\S+@\S+ \((.+)\)$/.exec(person.slice(0, 300))?.[1] ?? person
  return /^\S+@/.test(name) ? [] : [name]
}

function rssFacts(channel: XmlElement, root: XmlElement): Facts {
  // In RSS 1.0, the channel only refers to the image, and a sibling element describes it.
  const images = [...channel.all('image'), ...root.all('image')]
  const imageUrls = images.map((image) => image.first('url') ?? image.attributes['rdf:resource'])
  const people = ['itunes:author', 'dc:creator', 'managingeditor'].map((name) =>
    channel.texts(name).flatMap(parsePersonName),
  )
  const podcastCategories = channel.all('itunes:category').flatMap(({ attributes }) => attributes.text ?? [])
  return {
    title: channel.first('title'),
    description: channel.first('description', 'itunes:summary', 'itunes:subtitle'),
    authors: people.find((names) => names.length > 0),
    published: channel.first('pubdate', 'dc:date'),
    modified: channel.first('lastbuilddate'),
    lang: channel.first('language', 'dc:language'),
    keywords: [...channel.texts('category'), ...podcastCategories],
    imageUrl: channel.all('itunes:image')[0]?.attributes.href ?? imageUrls.find(Boolean),
  }
}

function atomFacts(feed: XmlElement): Facts {
  const prefix = feed.name.slice(0, -'feed'.length)
  const first = (name: string): string | undefined => feed.first(prefix + name)
  return {
    title: first('title'),
    description: first('subtitle') ?? first('tagline'),
    authors: feed.all(`${prefix}author`).flatMap((author) => author.texts(`${prefix}name`)),
    modified: first('updated') ?? first('modified'),
    lang: feed.attributes['xml:lang'],
    keywords: feed.all(`${prefix}category`).flatMap(({ attributes }) => attributes.label ?? attributes.term ?? []),
    imageUrl: first('logo') ?? feed.all('itunes:image')[0]?.attributes.href,
    iconUrl: first('icon'),
  }
}

/** Reads the feed's own metadata and ignores its entries. Returns false if the document is not a feed. */
export async function readFeed(job: FileJob, root: XmlElement, text: string): Promise<boolean> {
  const { facts } = job
  const channel = /^(?:rss|rdf)$/.test(root.localName) ? root.all('channel')[0] : undefined
  if (!channel && root.localName !== 'feed' && root.name !== 'rss') return false
  facts.mime = root.localName === 'feed' ? 'application/atom+xml' : 'application/rss+xml'
  fillMissing(facts, channel ? rssFacts(channel, root) : atomFacts(root))
  const isUnclosed = lacksEndTag(root.name)
  if (isUnclosed(text)) await throwIfTruncated(job, isUnclosed)
  return true
}
