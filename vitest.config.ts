import { defineConfig } from 'vitest/config'

const project = (name: string) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 300_000, hookTimeout: 300_000 },
})

// `shared` reads the public meshes and benchmarks beside the checkout; only CI runs it.
export default defineConfig({ test: { projects: ['unit', 'verification', 'shared'].map(project) } })
