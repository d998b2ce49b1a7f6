import { expect, test } from 'vitest'
import { film, QUARTERS, quartersOf, WITH_FFMPEG, wholePdf } from '../support/imaging.ts'
import { meta } from '../support/pages.ts'
import { served } from '../support/providers.ts'
import { IN_CHROMIUM } from '../support/render.ts'
import { problemIn, serviceOn } from '../support/service.ts'

const LINK = 'https://lantern.example/a'

async function screenshotOf(reply, settings) {
  const { get } = await serviceOn({ [LINK]: reply }, { allowRender: true, timeout: 60_000, ...settings })
  return get('/v1/screenshot', { url: LINK })
}

async function quartersIn(reply) {
  expect(reply.status).toBe(200)
  expect(reply.headers.get('content-type')).toBe('image/jpeg')
  return quartersOf({ url: `,${Buffer.from(await reply.arrayBuffer()).toString('base64')}` })
}

test('the screenshot of a PDF is its first page', async () => {
  expect(await quartersIn(await screenshotOf(served(wholePdf())))).toEqual(QUARTERS)
})

test('the screenshot of a video is a frame', WITH_FFMPEG, async () => {
  expect(await quartersIn(await screenshotOf(served(film('late.mp4'))))).toEqual(QUARTERS)
})

test('the screenshot of a page shows the page, even if it has an og:image', IN_CHROMIUM, async () => {
  const reply = await screenshotOf(`<title>A</title>${meta('og:image', '/own.png')}<body bgcolor=red>`)
  expect(await quartersIn(reply)).toEqual(Array(4).fill('red'))
})

test('a screenshot is refused without --allow-render, and for a text file', async () => {
  expect((await problemIn(screenshotOf('', { allowRender: false }), 400, 'invalid_option')).detail).toContain(
    '--allow-render',
  )
  await problemIn(screenshotOf(served('Plain words', { 'content-type': 'text/plain' })), 422, 'no_screenshot')
})
