FROM node:22-slim AS build
WORKDIR /app
COPY . .
# npm ci also runs the prepare script, which builds dist/.
RUN npm ci
# Removing peerDependenciesMeta makes the optional peers required, so npm prune keeps the Redis, memcached and
# image packages at their locked versions. playwright-core is dropped because the image has no Chromium.
RUN npm pkg delete devDependencies peerDependenciesMeta peerDependencies.playwright-core \
  && npm prune --ignore-scripts

FROM node:22-slim
WORKDIR /app
COPY --from=build /app/package.json /app/LICENSE ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install -d -o node -g node -m 700 /data
USER node
# A fixed threshold makes glibc return large blocks to the system, which lowers the peak under large pages.
ENV MALLOC_MMAP_THRESHOLD_=131072
ENV NODE_ENV=production DESCRY_HOST=0.0.0.0 DESCRY_PORT=3000 DESCRY_DATA=/data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --interval=10s --timeout=5s --start-period=10s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.DESCRY_PORT}/healthz`).then((reply) => process.exit(reply.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
