import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import typescript from 'typescript-eslint'

const forbid = (regex, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] })

export default typescript.config(
  { ignores: ['dist', 'out', 'release', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs['flat/essential'],
  { languageOptions: { globals: globals.node } },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: typescript.parser } } },
  {
    files: ['src-*/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src-solver/**'],
    rules: forbid('^electron$|src-main|src-renderer', 'The solver is plain Node.'),
  },
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      ...forbid(
        '^node:|^electron$|src-solver/(?!case/schema$|hosts/protocol$|view/protocol$)',
        'The renderer imports only the protocol and the case schema from the solver.',
      ),
      'vue/no-v-html': 'error',
    },
  },
)
