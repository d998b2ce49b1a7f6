// These are slow to load and serve synchronous functions, so only `require` can put them off until their first use.
exports.htmlParserClass = () => require('htmlparser2').Parser
exports.markdownParserClass = () => require('markdown-it')
exports.topLevelDomains = () => require('tlds')
