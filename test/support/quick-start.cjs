// Preloaded into every Node process of the tests. V8 would spend a third of a short run on optimising undici's HTTP
// parser. The flags are set late, since Node then has to compile its own modules anew.
WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct(Module, args) {
    require('node:v8').setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering')
    return new Module(...args)
  },
})
