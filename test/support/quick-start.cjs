// Every Node process of the tests preloads this file. Without it, V8 spends a third of a short run optimising undici's
// WebAssembly HTTP parser. The flags are set as late as possible, because changing them makes Node recompile its own
// modules.
WebAssembly.Module = new Proxy(WebAssembly.Module, {
  construct(Module, args) {
    require('node:v8').setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering')
    return new Module(...args)
  },
})
