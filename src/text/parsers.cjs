// These packages are slow to load, so they are loaded on first use. Their callers are synchronous, which rules out
// `import()` and leaves `require`.

/**
 * Node remembers a package.json that it could not open as missing. Opening a file first makes a process that is out of
 * file descriptors fail before that can happen, so that a later call still works.
 */
function onFirstUse(load) {
  let loaded
  return () => {
    if (loaded) return loaded
    const fs = globalThis.process?.getBuiltinModule?.('node:fs')
    try {
      fs?.closeSync(fs.openSync('/dev/null', 'r'))
    } catch (error) {
      if (error.code === 'EMFILE' || error.code === 'ENFILE') throw error
    }
    loaded = load()
    return loaded
  }
}

exports.htmlParserClass = onFirstUse(() => require('htmlparser2').Parser)
exports.markdownParserClass = onFirstUse(() => require('markdown-it'))
exports.topLevelDomains = onFirstUse(() => require('tlds'))
