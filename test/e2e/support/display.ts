import { spawn } from 'node:child_process'

/** Starts Xvfb if Linux has no display. Resolves to what ends it again. */
export async function ensureDisplay(): Promise<() => void> {
  if (process.platform !== 'linux' || process.env.DISPLAY) return () => {}
  const options = ['-displayfd', '3', '-screen', '0', '1920x1200x24', '-nolisten', 'tcp']
  const server = spawn('Xvfb', options, { stdio: ['ignore', 'ignore', 'ignore', 'pipe'] })
  process.once('exit', () => server.kill())
  const number = await new Promise((resolve, reject) => {
    server.stdio[3]?.once('data', (data) => resolve(String(data).trim()))
    server.once('error', () => reject(new Error('There is no display and no Xvfb. Install it: apt-get install xvfb')))
    server.once('exit', (code) => reject(new Error(`Xvfb ended with code ${code}`)))
  })
  process.env.DISPLAY = `:${number}`
  return () => {
    server.kill()
    delete process.env.DISPLAY
  }
}
