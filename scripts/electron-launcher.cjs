/* eslint-disable @typescript-eslint/no-require-imports */
// The pinned runtime lacks Electron's default app. This takes its place, and starts the app in the first plain argument.
const { app } = require('electron')
const { join, resolve } = require('node:path')

process.getBuiltinModule ??= require // Playwright needs it, and Node 18 has none.
process.defaultApp = true

const folder = resolve(process.argv.slice(1).find((argument) => !argument.startsWith('-')))
const { name, productName, version, main } = require(join(folder, 'package.json'))
app.setName(productName ?? name)
app.setVersion(version)
app.setAppPath(folder)
require(join(folder, main))
