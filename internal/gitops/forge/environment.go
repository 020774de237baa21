package forge

import (
	"cmp"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"terraform-provider-marketplace/internal/gitops/checkout"
)

// FromEnvironment finds the Git host by the variables that its runners set. It sends nothing.
func FromEnvironment(getenv func(string) string) (Host, error) {
	get := func(name string) string { return strings.TrimSpace(getenv(name)) }
	gitHub := settings{
		api:        variable{"GITHUB_API_URL", get("GITHUB_API_URL")},
		repository: variable{"GITHUB_REPOSITORY", get("GITHUB_REPOSITORY")},
		secret:     variable{"GITHUB_TOKEN", get("GITHUB_TOKEN")},
	}
	if gitHub.secret.value == "" && get("GH_TOKEN") != "" {
		gitHub.secret = variable{"GH_TOKEN", get("GH_TOKEN")}
	}
	gitLab := settings{
		api:        variable{"CI_API_V4_URL", get("CI_API_V4_URL")},
		repository: variable{"CI_PROJECT_ID", get("CI_PROJECT_ID")},
		secret:     variable{"GITLAB_TOKEN", get("GITLAB_TOKEN")},
	}

	// A token alone names no host: jobs hold those of other hosts for other work.
	switch {
	case gitLab.isNamed() && (get("GITLAB_CI") != "" || gitHub.missing() != ""):
		if gitLab.secret.value == "" && get("CI_JOB_TOKEN") != "" {
			return nil, errors.New("GITLAB_TOKEN is not set, and the job's own token (CI_JOB_TOKEN) cannot write comments, nor push by default. " +
				"Make an access token with the Developer role and the scopes api and write_repository, and save it as the masked CI/CD variable GITLAB_TOKEN. " +
				"A protected variable reaches only the jobs of protected branches")
		}
		return newGitLab(gitLab)
	case gitHub.isNamed():
		return newGitHub(gitHub)
	}
	return nil, errors.New("no Git host is named. For GitHub, Gitea or Forgejo, set GITHUB_API_URL, GITHUB_REPOSITORY and GITHUB_TOKEN (or GH_TOKEN). " +
		"For GitLab, set CI_API_V4_URL, CI_PROJECT_ID and GITLAB_TOKEN")
}

// TokenFromEnvironment returns the token for Git, which is the zero value if no host is named.
func TokenFromEnvironment(getenv func(string) string) checkout.Token {
	host, err := FromEnvironment(getenv)
	if err != nil {
		return checkout.Token{}
	}
	return host.token()
}

type variable struct{ name, value string }

// settings name a repository on a host.
type settings struct{ api, repository, secret variable }

func (s settings) isNamed() bool { return cmp.Or(s.api.value, s.repository.value) != "" }

func (s settings) missing() string {
	var names []string
	for _, v := range []variable{s.api, s.repository, s.secret} {
		if v.value == "" {
			names = append(names, strings.Replace(v.name, "GITHUB_TOKEN", "GITHUB_TOKEN (or GH_TOKEN)", 1))
		}
	}
	return strings.Join(names, " and ")
}

// address checks the settings, and returns the API's address. It quotes no value, as
// one that is in the wrong variable may be a secret.
func (s settings) address() (*url.URL, error) {
	if missing := s.missing(); missing != "" {
		return nil, fmt.Errorf("the Git host cannot be used without %s. Set what is missing in the job's environment", missing)
	}
	if strings.ContainsFunc(s.secret.value, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return nil, fmt.Errorf("%s holds a space or another character that no token has. Set it to the token alone", s.secret.name)
	}
	api, err := url.Parse(strings.TrimRight(s.api.value, "/") + "/")
	if err != nil || api.Scheme != "https" && api.Scheme != "http" || api.Host == "" || api.User != nil || api.RawQuery != "" {
		return nil, fmt.Errorf("%s is not the address of an API. Give one that starts with https://, with no name or password in it", s.api.name)
	}
	return api, nil
}
