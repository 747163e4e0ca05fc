<script setup lang="ts" generic="Value extends string | number">
import { NSelect } from 'naive-ui'

defineProps<{ label: string; options: { value: Value; label: string }[] }>()
const value = defineModel<Value>()
</script>

<template>
  <NSelect
    :value="value ?? null"
    size="small"
    :options
    :consistent-menu-width="false"
    :virtual-scroll="options.length > 50"
    :node-props="() => ({ role: 'option' })"
    role="combobox"
    :aria-label="label"
    @update:value="value = $event"
  />
</template>
