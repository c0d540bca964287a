import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

export default defineConfig(globalIgnores(['**/dist', 'src/generated']), js.configs.recommended, {
  files: ['**/*.{ts,tsx}'],
  extends: [typescript.configs.recommendedTypeChecked],
  languageOptions: { parserOptions: { projectService: true } },
  rules: {
    // A polkadot.js `bool` is an object, and so is truthy even when it is false.
    '@typescript-eslint/no-unnecessary-condition': 'error',
    'no-restricted-syntax': [
      'error',
      {
        selector: 'JSXAttribute[name.name="dangerouslySetInnerHTML"]',
        message: 'Anyone can put text on the chain, so the page never renders markup.',
      },
    ],
  },
});
