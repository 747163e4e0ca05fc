import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/studies/*.test.ts'],
    testTimeout: 4 * 3600_000,
    fileParallelism: false,
    reporters: 'verbose',
  },
})
