<script setup lang="ts">
import { CircleCheck, Download, FolderOpen, Moon, Redo2, Save, Sun, Undo2 } from 'lucide-vue-next'
import { NDropdown } from 'naive-ui'
import { computed } from 'vue'
import { EXPORTS } from '../../src-main/export-menu'
import { isEnabled, perform } from '../commands'
import { shell } from '../links/shell'
import { useDocument } from '../stores/document'
import { useLayout, type Page } from '../stores/layout'
import { useMessages } from '../stores/messages'
import { useSweep } from '../stores/sweep'
import { useVerification } from '../stores/verification'
import { dark } from '../theme'
import IconButton from './IconButton.vue'
import RunControls from './RunControls.vue'

const PAGES = { start: 'Start', model: 'Model', sweep: 'Sweep', runs: 'Runs', verification: 'Verification' } as const
const TOOLS = [
  { command: 'open', icon: FolderOpen, label: 'Open' },
  { command: 'save', icon: Save, label: 'Save' },
  { command: 'undo', icon: Undo2, label: 'Undo' },
  { command: 'redo', icon: Redo2, label: 'Redo' },
] as const

const document = useDocument()
const layout = useLayout()
const messages = useMessages()
const sweep = useSweep()
const verification = useVerification()
const working = computed((): Partial<Record<Page, unknown>> => ({
  sweep: sweep.active,
  verification: verification.running,
}))
const exportOptions = computed(() =>
  EXPORTS.flatMap((group, index) => [
    { key: index, type: 'divider' },
    ...group.map(([key, label]) => ({ key, label, disabled: !isEnabled(key) })),
  ]).slice(1),
)
</script>

<template>
  <header class="row">
    <img src="../../resources/icons/icon.svg" alt="Echoform" width="28" height="28" />
    <nav aria-label="Pages">
      <button
        v-for="(label, page) in PAGES"
        :key="page"
        class="plain"
        :aria-current="layout.page === page ? 'page' : undefined"
        :disabled="!isEnabled(`page-${page}`)"
        @click="perform(`page-${page}`)"
      >
        {{ label }}
        <i v-if="working[page]" class="working" title="Running" />
      </button>
    </nav>
    <div class="row tools">
      <IconButton
        v-for="{ command, icon, label } in TOOLS"
        :key="command"
        :icon
        :label
        :disabled="!isEnabled(command)"
        @click="perform(command)"
      />
      <NDropdown
        trigger="click"
        placement="bottom-start"
        :options="exportOptions"
        :node-props="() => ({ role: 'menuitem' })"
        @select="perform"
      >
        <IconButton :icon="Download" label="Export" />
      </NDropdown>
    </div>
    <span
      v-if="messages.success"
      class="row grow success"
      role="status"
      data-testid="notice"
      :title="messages.success.title"
    >
      <CircleCheck :size="15" />
      <span class="clipped">{{ messages.success.title }}</span>
    </span>
    <span v-else class="grow clipped name" :title="document.file">
      {{ document.name }}<span v-if="document.dirty" class="muted"> · unsaved</span>
    </span>
    <RunControls v-if="document.draft" />
    <IconButton
      :icon="dark ? Sun : Moon"
      :label="dark ? 'Light theme' : 'Dark theme'"
      @click="shell('setTheme', { theme: dark ? 'light' : 'dark' })"
    />
  </header>
</template>

<style scoped>
header {
  flex: none;
  height: 44px;
  padding: 0 10px 0 22px;
  border-bottom: 1px solid var(--line);
  background: var(--surface);
}
nav {
  display: flex;
  align-self: stretch;
  margin-left: 14px;
}
nav button.plain {
  position: relative;
  padding: 0 11px;
  color: var(--muted);
  font-weight: 500;
}
nav button.plain:enabled:hover,
nav button.plain[aria-current] {
  color: var(--text);
}
nav button[aria-current] {
  box-shadow: inset 0 -2px var(--accent);
}
.working {
  position: absolute;
  top: 11px;
  right: 3px;
  width: 6px;
  height: 6px;
  border-radius: 50%;
  background: var(--good);
}
.tools {
  flex: none;
  gap: 2px;
  padding: 0 8px;
  border: solid var(--line);
  border-width: 0 1px;
}
.success {
  gap: 5px;
  color: var(--good);
}
.success svg {
  flex: none;
}
.success,
.name {
  padding-left: 4px;
  font-weight: 500;
}
</style>
