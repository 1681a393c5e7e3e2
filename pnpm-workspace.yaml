packages:
  - packages/*
  - workers/*
  - test

allowBuilds:
  esbuild: true
  node: true
  workerd: true

optimisticRepeatInstall: true

catalog:
  hono: 5.0.3
  jose: 6.3.1
  zod: 4.6.7
