<script setup lang="ts">
import { NInput } from 'naive-ui'
import { ref, watch } from 'vue'

/** Text that is handed over on Enter or on leaving the field, not at each key. Escape takes the typing back. */
const props = defineProps<{ text: string; label: string; unit?: string; prefix?: string; placeholder?: string }>()
const emit = defineEmits<{ commit: [text: string] }>()
const typed = ref(props.text)
let committed = props.text

watch(
  () => props.text,
  (text) => (typed.value = committed = text),
)

function commit(): void {
  if (typed.value !== committed) emit('commit', (committed = typed.value))
}

function onKey({ key }: KeyboardEvent): void {
  if (key === 'Escape') typed.value = props.text
  if (key === 'Enter' || key === 'Escape') commit()
}
</script>

<template>
  <NInput
    v-model:value="typed"
    size="small"
    :placeholder="placeholder ?? ''"
    :input-props="{ 'aria-label': label, spellcheck: false }"
    @blur="commit"
    @keydown="onKey"
  >
    <template v-if="prefix" #prefix>
      <span class="muted">{{ prefix }}</span>
    </template>
    <template v-if="unit" #suffix>{{ unit }}</template>
  </NInput>
</template>
