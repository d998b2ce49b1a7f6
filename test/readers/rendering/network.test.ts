import { createHash } from 'node:crypto'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { describe, expect, onTestFinished, test } from 'vitest'
import { IN_CHROMIUM, paths, script, sharedPreviewer, shell, typed } from '../../support/render.ts'
import { mockFetch, redirect, serve } from '../../support/server.ts'

describe('the page’s requests', IN_CHROMIUM, () => {
  const previewer = sharedPreviewer()

  test('have the cookies that redirects set on the way', async () => {
    const cookies = ['seen=1', 'secret=2; HttpOnly', 'elsewhere=3; Path=/other', 'gone=4; Max-Age=0']
    const site = await serve({
      '/': redirect('/app', 302, { 'set-cookie': cookies }),
      '/app': shell(`fetch('/api').then(() => tell(document.cookie))`),
      '/api': '',
    })
    expect((await previewer.preview(site.url)).title).toBe('seen=1')
    expect(site.requests[2].headers.cookie.split('; ').sort()).toEqual(['secret=2', 'seen=1'])
  })

  test('sends cookies and the caller’s secrets to their own origin only, and upholds CORS', async () => {
    const other = await serve({ '/': 'Private' })
    const site = await serve({
      '/': typed(
        'text/html',
        shell(`fetch('/api').then((reply) => reply.text()).then(tell, () => tell('Unreadable'))`),
        { 'set-cookie': 'b=2' },
      ),
      '/api': redirect(other.url.replace('127.0.0.1', 'localhost')),
    })
    expect((await previewer.preview(site.url, { headers: { 'x-key': 'k', cookie: 'a=1' } })).title).toBe('Unreadable')
    expect(site.requests[1].headers).toMatchObject({ 'x-key': 'k', cookie: 'a=1; b=2' })
    expect(other.requests.map(({ headers }) => [headers['x-key'], headers.cookie])).toEqual([[undefined, undefined]])
  })

  test('a caller’s fetch gets every request', async () => {
    const { fetch, calls } = mockFetch({
      'https://app.example/': shell(
        '',
        '<script src="https://cdn.example/a.js"></script><script src=/ads/a.js></script>',
      ),
      'https://cdn.example/a.js': () =>
        new Response(`onload = () => tell('Stood in')`, { headers: { 'content-type': 'text/javascript' } }),
    })
    const result = await previewer.preview('app.example', { fetch, blockUrls: ['app.example/ads'] })
    expect(result).toMatchObject({ title: 'Stood in', warnings: [{ code: 'blocked_by_policy' }] })
    expect(calls.map(({ url }) => url)).toEqual(['https://app.example/', 'https://cdn.example/a.js'])
  })

  test('so does a proxy', async () => {
    const proxy = await serve({
      'http://app.example/': shell(`fetch('/api').then((reply) => reply.text()).then(tell)`),
      'http://app.example/api': 'By proxy',
    })
    expect((await previewer.preview('http://app.example', { proxy: proxy.url })).title).toBe('By proxy')
  })

  describe('the address guard', () => {
    const reachOut = (to, udpPort) => `
      const ws = '${to.replace('http', 'ws')}'
      const inWorker = (name) => URL.createObjectURL(new Blob([
        "new WebSocket('" + ws + "/" + name + "-socket');" +
        "fetch('${to}/" + name + "', { mode: 'no-cors' }).finally(() => postMessage(0))"]))
      const event = (target, name) => new Promise((resolve) => target.addEventListener(name, resolve))
      const tried = [
        fetch('${to}/fetch', { mode: 'no-cors' }),
        fetch('/away', { mode: 'no-cors' }),
        event(new WebSocket(ws + '/socket'), 'close'),
        event(new Worker(inWorker('worker')), 'message'),
      ]
      new SharedWorker(inWorker('shared'))
      navigator.serviceWorker.register('/sw.js')
      navigator.sendBeacon('${to}/beacon')
      open('${to}/popup')
      root.innerHTML = '<iframe src=${to}/frame></iframe><link rel=preconnect href=${to}><link rel=prefetch href=${to}/prefetch>'
      const peer = new RTCPeerConnection({ iceServers: [
        { urls: 'stun:127.0.0.1:${udpPort}' },
        { urls: 'turn:${to.slice(7)}?transport=tcp', username: 'a', credential: 'b' },
      ] })
      peer.createDataChannel('')
      peer.setLocalDescription()
      new WebTransport('https://127.0.0.1:${udpPort}')
      // With a request open, the page is kept a while after its tags, which is time for the attempts that have no end.
      fetch('/poll')
      Promise.allSettled(tried).then(() => tell('Tried all'))`

    async function visit(allowsInner) {
      const inner = await serve({})
      const udp = createSocket('udp4').bind(0, '127.0.0.1')
      await once(udp, 'listening')
      onTestFinished(() => void udp.close())
      const packets = []
      udp.on('message', (packet) => packets.push(packet))
      const site = await serve({
        '/': shell(reachOut(inner.url, udp.address().port)),
        '/away': redirect(`${inner.url}/redirected`),
        '/poll': () => {},
        '/sw.js': script(`fetch('${inner.url}/service-worker')`),
      })
      const allowPrivate = [site, ...(allowsInner ? [inner] : [])].map(({ port }) => `127.0.0.1:${port}`)
      return { inner, packets, result: await previewer.preview(site.url, { allowPrivate }) }
    }

    test('holds for all that a page requests', async () => {
      const { inner, packets, result } = await visit(false)
      expect(result).toMatchObject({ title: 'Tried all', warnings: [{ code: 'blocked_address' }] })
      expect({ connections: inner.connections(), packets }).toEqual({ connections: 0, packets: [] })
    })

    test('lets the same through to an address that is allowed', async () => {
      const { inner } = await visit(true)
      expect(paths(inner)).toEqual(expect.arrayContaining(['/fetch', '/redirected', '/frame', '/worker', '/socket']))
    })

    test('refuses a page that a script sends to a private address', async () => {
      const inner = await serve({ '/': '<title>Private</title>' })
      const site = await serve({ '/': shell(`location = '${inner.url}'`) })
      const options = { allowPrivate: [`127.0.0.1:${site.port}`] }
      await expect(previewer.preview(site.url, options)).rejects.toMatchObject({ code: 'blocked_address' })
      expect(inner.connections()).toBe(0)
    })
  })

  test('a page can get its tags over a socket, unless that would go around the caller’s fetch', async () => {
    const site = await serve({
      '/': shell(
        `Object.assign(new WebSocket('ws://' + location.host), { onmessage: ({ data }) => tell(data), onclose: () => tell('Closed') })`,
      ),
    })
    site.server.on('upgrade', ({ headers }, socket) => {
      const key = createHash('sha1').update(`${headers['sec-websocket-key']}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`)
      const head = `HTTP/1.1 101 OK\r\nupgrade: websocket\r\nconnection: upgrade\r\nsec-websocket-accept: ${key.digest('base64')}`
      socket.on('error', () => {}).write(`${head}\r\n\r\n\x81\x04Live`, 'latin1')
    })
    expect((await previewer.preview(site.url)).title).toBe('Live')
    expect((await previewer.preview(site.url, { fetch })).title).toBe('Closed')
  })
})
