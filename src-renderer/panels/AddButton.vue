<script setup lang="ts">
import { Plus } from 'lucide-vue-next'
import { NButton } from 'naive-ui'
</script>

<template>
  <NButton size="small" dashed>
    <template #icon><Plus :size="15" /></template>
    <slot />
  </NButton>
</template>
