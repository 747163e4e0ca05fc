<script setup lang="ts">
/** Facts without a value are left out. */
defineProps<{ facts: Record<string, string | false | undefined> }>()
</script>

<template>
  <dl>
    <template v-for="(value, name) in facts" :key="name">
      <div v-if="value" :data-fact="name">
        <dt class="muted">{{ name }}</dt>
        <dd>{{ value }}</dd>
      </div>
    </template>
  </dl>
</template>

<style scoped>
div {
  display: flex;
  justify-content: space-between;
  gap: 12px;
  padding: 2px 0;
  break-inside: avoid;
}
dt {
  flex: none;
}
dd {
  text-align: right;
  overflow-wrap: anywhere;
  user-select: text;
}
</style>
