import type { Bridge, ShellInput, ShellMethod, ShellOutput } from '../../src-main/bridge'

const bridge = (window as unknown as { echoform: Bridge }).echoform

/** Asks the main process. */
export async function shell<Method extends ShellMethod>(
  method: Method,
  input: ShellInput<Method>,
): Promise<ShellOutput<Method>> {
  const reply = await bridge.invoke(method, input)
  if ('error' in reply) throw new Error(reply.error)
  return reply.value as ShellOutput<Method>
}

export const onShellEvent = bridge.listen
