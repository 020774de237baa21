package forge

import (
	"strings"
	"testing"
)

func TestFromEnvironment(t *testing.T) {
	const (
		gitHub = "GITHUB_API_URL=https://api.github.example GITHUB_REPOSITORY=firm/lists "
		gitLab = "CI_API_V4_URL=https://gitlab.example/api/v4 CI_PROJECT_ID=7 "
	)
	for variables, want := range map[string]string{
		gitHub + "GITHUB_TOKEN=a GH_TOKEN=b":                              "a for api.github.example",
		gitHub + "GH_TOKEN=b\r\n GITLAB_TOKEN=c":                          "b for api.github.example",
		gitLab + "GITLAB_TOKEN=c GITHUB_TOKEN=a":                          "c for gitlab.example",
		gitLab + gitHub + "GITLAB_CI=true GITLAB_TOKEN=c GH_TOKEN=b":      "c for gitlab.example",
		"GITHUB_TOKEN=" + fakeToken:                                       "no Git host is named",
		gitHub:                                                            "without GITHUB_TOKEN (or GH_TOKEN).",
		"GITHUB_REPOSITORY=firm/lists GH_TOKEN=b":                         "without GITHUB_API_URL.",
		"CI_PROJECT_ID=7":                                                 "without CI_API_V4_URL and GITLAB_TOKEN.",
		gitLab + "CI_JOB_TOKEN=" + fakeToken + " GH_TOKEN=b":              "the job's own token (CI_JOB_TOKEN) cannot write comments",
		gitHub + "GH_TOKEN=b GITHUB_REPOSITORY=firm/lists?x":              "OWNER/NAME",
		gitHub + "GH_TOKEN=b GITHUB_API_URL=api.github.example":           "GITHUB_API_URL is not the address",
		gitHub + "GH_TOKEN=b GITHUB_API_URL=https://" + fakeToken + "@a/": "no name or password",
		gitHub + "GH_TOKEN=" + fakeToken + "\nmore":                       "GH_TOKEN holds a space",
	} {
		getenv := getenvOf(strings.Split(variables, " ")...)
		if _, err := FromEnvironment(getenv); err != nil {
			expectError(t, err, want)
			expect(t, "the token", TokenFromEnvironment(getenv).Secret, "")
			continue
		}
		token := TokenFromEnvironment(getenv)
		expect(t, variables, token.Secret+" for "+token.API.Host, want)
	}
}
