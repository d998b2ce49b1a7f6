// A process that loads this file can connect to and resolve only loopback addresses, even if the product has a bug.
const dns = require('node:dns')
const net = require('node:net')

const isLoopback = (host) => /^(?:127\.\d+\.\d+\.\d+|::1|localhost)$/.test(host)
const refusal = (host) => Object.assign(new Error(`A test tried to reach ${host}`), { code: 'ETESTFENCE' })

const { lookup } = dns.promises
dns.promises.lookup = (host, options) => (isLoopback(host) ? lookup(host, options) : Promise.reject(refusal(host)))

// c-ares uses its own sockets, so it is restricted separately. Port 53 is refused even on loopback, because that is the
// machine's name server, which forwards queries.
const isOfTest = (server) => /^127\.0\.0\.1:\d+$/.test(server)
for (const { prototype } of [dns.Resolver, dns.promises.Resolver]) {
  for (const name of Object.getOwnPropertyNames(prototype).filter((each) => /^(?:resolve|reverse)/.test(each))) {
    const query = prototype[name]
    prototype[name] = function (host, ...rest) {
      const servers = this.getServers()
      if (servers.length > 0 && servers.every(isOfTest)) return query.call(this, host, ...rest)
      const done = rest.at(-1)
      return typeof done === 'function' ? process.nextTick(done, refusal(host)) : Promise.reject(refusal(host))
    }
  }
}
// This rebinds `dns.resolve4` and the other top-level functions to the patched methods.
dns.setServers(dns.getServers())

const { connect } = net.Socket.prototype
net.Socket.prototype.connect = function (...args) {
  const first = Array.isArray(args[0]) ? args[0][0] : args[0]
  const options = typeof first === 'object' ? first : { host: typeof args[1] === 'string' ? args[1] : undefined }
  const host = options.host ?? 'localhost'
  if (options.lookup && !net.isIP(host)) {
    const own = options.lookup
    options.lookup = (name, how, done) =>
      own(name, how, (error, found, family) => {
        const outside = !error && [found].flat().find((each) => !isLoopback(each.address ?? each))
        done(outside ? refusal(outside.address ?? outside) : error, found, family)
      })
  } else if (!options.path && !isLoopback(host)) {
    process.nextTick(() => this.destroy(refusal(host)))
    return this
  }
  return connect.apply(this, args)
}
