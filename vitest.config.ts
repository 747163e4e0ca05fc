import { defineConfig } from 'vitest/config'

const project = (name: string) => ({
  test: { name, include: [`test/${name}/**/*.test.ts`], testTimeout: 300_000, hookTimeout: 300_000 },
})

// Only CI runs `shared`, which reads the public files beside the checkout, and `system`, which needs root and Slurm.
export default defineConfig({
  test: { maxWorkers: 2, projects: ['unit', 'verification', 'shared', 'system'].map(project) },
})
