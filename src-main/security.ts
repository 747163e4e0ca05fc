import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { app, protocol, session } from 'electron'
import { isWithin } from './grants'

export const APP_URL = 'app://echoform/'

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // The component library writes its styles into the page.
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
}

/** Must run before the app is ready. */
export function lockDown(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: 'app', privileges: { standard: true, secure: true } }])
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND')
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault())
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp')
  })
}

async function respond(folder: string, url: string): Promise<Response> {
  const file = join(folder, new URL(url).pathname.slice(1) || 'index.html')
  const type = CONTENT_TYPES[extname(file)]
  const body = type && isWithin(folder, file) ? await readFile(file).catch(() => undefined) : undefined
  if (!body) return new Response(null, { status: 404 })
  return new Response(body, { headers: { 'Content-Type': type, 'Content-Security-Policy': CONTENT_POLICY } })
}

/** Serves the built renderer at APP_URL, and refuses every other request and every permission. */
export function serveRenderer(folder: string): void {
  protocol.handle('app', (request) => respond(folder, request.url))
  const browser = session.defaultSession
  browser.webRequest.onBeforeRequest(({ url }, answer) => {
    answer({ cancel: ![APP_URL, `blob:${APP_URL}`, 'data:'].some((start) => url.startsWith(start)) })
  })
  browser.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  browser.setPermissionCheckHandler(() => false)
  browser.on('will-download', (event) => event.preventDefault())
  // The spelling checker would fetch its dictionaries.
  browser.setSpellCheckerEnabled(false)
  browser.setSpellCheckerLanguages([])
}
