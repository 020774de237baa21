# Name a backend that locks before you turn on the workflows. Until then state is
# a local file, which a runner would lose, so the workflows refuse to run.
# Its credentials go in the secret BACKEND_CONFIG, never here.
#
# terraform {
#   backend "pg" {}
# }
