import { expect, test } from 'vitest'
import { addedBy, contentOf, PARAGRAPHS, pageWith } from '../../support/articles.ts'

const [A, B, C] = PARAGRAPHS
const THREAD = `**ada** · 2026-03-01\n\n${A}\n\n> **bo** · 2026-03-02\n>\n> ${B}\n\n---\n\n**cy** · 2026-03-03\n\n${C}`
const FLAT = THREAD.replace(/> \*\*bo/, '---\n\n**bo').replace(/^> ?/gm, '')
const time = (day) => `<time datetime="2026-03-0${day}T09:00:00Z">${day} days ago</time>`
/** Writes three posts, of which the second is a reply to the first. */
const nested = (post) => post('ada', 1, A, post('bo', 2, B, '')) + post('cy', 3, C, '')
const flat = (post) => post('ada', 1, A) + post('bo', 2, B) + post('cy', 3, C)
const markdownOf = async (main, url) =>
  (await contentOf(pageWith(`<h1>Forty years of tides</h1>${main}`, ''), { url })).markdown

test('a forum’s posts are found by their repeated structure, without signatures or joining dates', async () => {
  const post = (name, day, text) =>
    `<div class="qa"><div class="qb"><a href="/members/${name}.1/">${name}</a><dl><dt>Joined</dt><dd>May 3, 2011</dd></dl></div><div class="qc">${time(day)}<div class="qd">${text}</div><div class="signature">Sent from my boat</div><a href="/r">Reply</a></div></div>`
  expect(await markdownOf(flat(post), 'https://l.example/threads/tides.7/')).toBe(FLAT)
})

test('a thread is found on a page that does not declare one', async () => {
  const post = (name, day, text, replies) =>
    `<div class="comment"><div class="head"><span class="username">${name}</span> ${time(day)}</div><div class="text"><p>${text}</p></div><div class="children">${replies}</div></div>`
  expect(await markdownOf(nested(post), 'https://l.example/s/7')).toBe(THREAD)
})

test('a question, its comments and its answers are found by schema.org', async () => {
  const item = (type, name, day, text, inner = '') =>
    `<div itemscope itemtype="https://schema.org/${type}"><div itemprop="text"><p>${text}</p></div><div itemprop="author"><span itemprop="name">${name}</span></div>${time(day)}${inner}</div>`
  const question = item('Question', 'ada', 1, A, item('Comment', 'bo', 2, B) + item('Answer', 'cy', 3, C))
  expect(await markdownOf(question, 'https://l.example/questions/7')).toBe(THREAD)
})

test('Hacker News gives the depth of a reply in an attribute', async () => {
  const row = (name, day, text) =>
    `<tr class="athing comtr"><td><table><tr><td class="ind" indent="${Number(name === 'bo')}"></td><td><span class="comhead"><a class="hnuser" href="user?id=${name}">${name}</a> <span class="age" title="2026-03-0${day}T09:00:00 1"><a>1 day ago</a></span></span><div class="comment"><div class="commtext c00">${text}</div><div class="reply"><a href="reply">reply</a></div></div></td></tr></table></td></tr>`
  expect(await markdownOf(`<table>${flat(row)}</table>`, 'https://news.ycombinator.com/item?id=7')).toBe(THREAD)
})

test('Reddit names the author in an attribute', async () => {
  const post = (name, day, text, replies) =>
    `<shreddit-comment author="${name}"><div slot="commentMeta">${time(day)}</div><div slot="comment"><p>${text}</p><button>Read more</button></div><button>Share</button>${replies}</shreddit-comment>`
  expect(await markdownOf(nested(post), 'https://www.reddit.com/r/sailing/comments/1abc23/tides/')).toBe(THREAD)
})

test('a GitHub issue', async () => {
  const post = (name, day, text) =>
    `<div class="timeline-comment"><h3><a class="author" href="/${name}">${name}</a> commented <relative-time datetime="2026-03-0${day}T09:00:00Z"></relative-time></h3><table><tr><td class="comment-body"><p>${text}</p></td></tr></table></div>`
  expect(await markdownOf(flat(post), 'https://github.com/lantern/tides/issues/7')).toBe(FLAT)
})

const comment = (name, day, text, replies) =>
  `<li class="comment"><article class="comment-body"><footer class="comment-meta"><div class="comment-author"><b class="fn">${name}</b> <span class="says">says:</span></div>${time(day)}</footer><div class="comment-content"><p>${text.toUpperCase()}</p></div><div class="reply"><a href="#r">Reply</a></div></article><ol class="children">${replies}</ol></li>`

test('the comments under an article are added only on request', async () => {
  const after = `<div id="comments"><h2>3 comments</h2><ol>${nested(comment)}</ol></div>`
  expect(await addedBy('', { after })).toBe('')
  const expected = PARAGRAPHS.reduce((thread, text) => thread.replace(text, text.toUpperCase()), THREAD)
  expect(await addedBy('', { after }, { contentComments: true })).toBe(`---\n\n${expected}`)
})

test.each([
  ['named', (all) => `<ol>${all}</ol>`],
  ['unnamed, under a heading', (all) => `<h2>2,000 comments</h2><ol>${all.replace(/ class="[^"]*"/g, '')}</ol>`],
])('2,000 comments that are %s stay out of the article', async (_, wrap) => {
  const all = Array.from({ length: 2000 }, (_, at) =>
    comment(`reader${at}`, 1, `${at} times over: ${A} ${B}`, ''),
  ).join('')
  expect(await addedBy('', { below: wrap(all) })).toBe('')
})

const FORUM = 'https://l.example/threads/tides.7/'
const member = (name) => `<a href="/members/${name}.1/">${name}</a>`

test('a post is its row, even if both of its cells have a name', async () => {
  const post = (name, day, text) =>
    `<div class="row"><div class="cell user">${member(name)}<div>Member</div></div><div class="cell main">${time(day)}<div class="text">${text}</div><div>${member('di')} likes this</div></div></div>`
  expect(await markdownOf(flat(post), FORUM)).toBe(FLAT)
})

test('a quotation around every post quotes nothing, and a later edit does not hide the date', async () => {
  const post = (name, day, text) =>
    `<div class="post">${member(name)}<div>${time(day)} <span>last edited by</span></div><div class="text"><article><blockquote>${text}</blockquote></article></div></div>`
  expect(await markdownOf(flat(post), FORUM)).toBe(FLAT)
})

test('a forum is known by its query, and a time keeps its half of the day', async () => {
  const post = (name, day, text) =>
    `<div class="windowbg"><div>${member(name)}</div><div><a href="/m">March 0${day}, 2026, 10:05:34 PM</a></div><div class="inner">${text}</div></div>`
  expect(await markdownOf(flat(post), 'https://l.example/index.php?topic=7')).toBe(
    FLAT.replace(/2026-03-(\d\d)/g, 'March $1, 2026, 10:05:34 PM'),
  )
})

test('a post without replies has its author and date', async () => {
  const post = `<div class="post"><div>${member('ada')}</div>${time(1)}<div class="text"><p>${A}</p><p>${B}</p></div></div>`
  expect(await markdownOf(post, FORUM)).toBe(`**ada** · 2026-03-01\n\n${A}\n\n${B}`)
})

test('Lemmy is known on any host', async () => {
  const head = (name, day) =>
    `<a class="person-listing" href="/u/${name}">${name}</a><span class="moment-time" data-tippy-content="Sunday, March ${day}, 2026 at 3:51:58 PM">1 year ago</span>`
  const reply = (name, day, text) =>
    `<ul><li class="comment">${head(name, day)}<div class="comment-content"><p>${text}</p></div></li></ul>`
  const main = `<div class="post-listing">${head('ada', 1)}<article id="postContent"><p>${A}</p></article></div>${reply('bo', 2, B)}${reply('cy', 3, C)}`
  const page = pageWith(main, '<meta name="Description" content="Lemmy">')
  expect((await contentOf(page, { url: 'https://l.example/post/7' })).markdown).toBe(FLAT)
})
