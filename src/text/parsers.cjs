// These packages are slow to load, so they are loaded on first use. Their callers are synchronous, which rules out
// `import()` and leaves `require`.
exports.htmlParserClass = () => require('htmlparser2').Parser
exports.markdownParserClass = () => require('markdown-it')
exports.topLevelDomains = () => require('tlds')
