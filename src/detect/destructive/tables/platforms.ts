import { setOf } from '../losses.ts'

/** Command lines of clouds and hosted services, where any verb of removal removes something hosted. */
export const PLATFORMS =
  setOf(`gcloud gsutil bq cbt az azd azcopy oci ibmcloud aliyun doctl linode-cli
  hcloud scw vultr-cli civo exo openstack eksctl kops heroku fly flyctl vercel netlify railway render
  wrangler firebase supabase neon neonctl pscale turso atlas upstash snow databricks confluent gh glab
  argocd flux velero vault consul nomad s3cmd s5cmd mc b2 amplify eb copilot cf dokku influx rpk`)

/** A platform's subcommands that manage its own installation and settings, and nothing hosted. */
export const LOCAL_GROUPS = new Map([
  ['gcloud', setOf('components config')],
  ['az', setOf('extension config bicep')],
  ['gh', setOf('extension ext alias config')],
  ['glab', setOf('alias config')],
  ['heroku', setOf('plugins')],
])

/** Programs that rows or a judge know in part, and that also pass on commands or SQL. */
export const MAY_CARRY = setOf(`aws minikube multipass limactl colima prisma manage.py django-admin
  rails console`)

/** Programs whose operands are the names of a project's tasks. */
export const TASK_RUNNERS = setOf('make just npm bun')

/** Programs whose operands are patterns, names or packages, where "delete" loses nothing. */
export const TAKE_FREE_TEXT =
  setOf(`grep egrep fgrep zgrep rg ag ack sed awk gawk jq yq tr cut sort uniq
  head tail less more wc diff cmp comm ls tree stat file du mkdir touch ln tar zip unzip man info tldr
  help apropos whatis whereis type locate test [ export declare local readonly set pgrep ps pytest
  unittest jest vitest mocha tox nox vim vi nano code open say logger basename dirname yes column paste
  join nl tac rev go gcc javac pydoc cowsay pip brew apk dnf yum pacman composer rustup nvm
  rspec phpunit ctest bats black ruff mypy pylint flake8 eslint prettier
  select delete alter explain insert update create with grant revoke`)
