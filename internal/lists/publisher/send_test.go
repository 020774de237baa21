package publisher

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

func TestOnlyARefusalOfItsRowsIsBlamedOnARequest(t *testing.T) {
	const notSent, refused, unclear = reconcile.NotSent, reconcile.Refused, reconcile.Unclear
	for _, c := range []struct {
		err            mpclient.Error
		post, deletion reconcile.Verdict
	}{
		{mpclient.Error{Status: 400}, refused, refused},
		{mpclient.Error{Status: 409}, refused, refused},
		{mpclient.Error{Status: 401}, notSent, notSent},
		{mpclient.Error{Status: 403}, notSent, refused},
		{mpclient.Error{Status: 404}, refused, reconcile.NotFound},
		{mpclient.Error{Status: 405}, notSent, reconcile.NoRoute},
		{mpclient.Error{Status: 501}, notSent, reconcile.NoRoute},
		{mpclient.Error{Status: 429}, notSent, notSent},
		{mpclient.Error{Status: 500}, unclear, unclear},
		{mpclient.Error{Status: 400, Cause: mpclient.ErrSignIn}, notSent, notSent},
		{mpclient.Error{Status: 407, Cause: mpclient.ErrProxy}, notSent, notSent},
		{mpclient.Error{Cause: mpclient.ErrReadOnly}, notSent, notSent},
		{mpclient.Error{Cause: mpclient.ErrConnection}, unclear, unclear},
	} {
		if post, deletion := verdictOnPost(&c.err, false), verdictOnDeletion(&c.err); post != c.post || deletion != c.deletion {
			t.Errorf("%v is %v for a post and %v for a deletion, want %v and %v", &c.err, post, deletion, c.post, c.deletion)
		}
	}
}

func TestAMissingListIsNoMissingRoute(t *testing.T) {
	notFound := &mpclient.Error{Status: 404}
	for err, want := range map[error]bool{
		notFound: true, reconcile.ErrNoEffect: true, &mpclient.Error{Status: 503}: false,
		errors.Join(notFound, mpclient.ErrListMissing): false, errors.Join(notFound, mpclient.ErrAbsenceUnproven): false,
	} {
		if IsUnsupported(err) != want {
			t.Errorf("IsUnsupported(%v) is %t", err, !want)
		}
	}
}

func TestALossSaysHowMuchIsBack(t *testing.T) {
	three := make([]series.Series, 3)
	for want, loss := range map[string]*LossError{
		"made again with 2 of its 3 other rows": {Lost: three, Unrestored: 1, ListRecreated: true},
		"removed parts of the list":             {Attachments: map[string]string{"mappings": "[1]"}},
		"(3), and they were put back":           {Lost: three},
		"(3), and 2 could not be put back":      {Lost: three, Unrestored: 2},
	} {
		if got := fmt.Sprint(loss); !strings.Contains(got, want) {
			t.Errorf("%q does not say %q", got, want)
		}
	}
}
