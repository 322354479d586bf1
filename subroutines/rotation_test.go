package subroutines

import "testing"

func TestParseAngle(t *testing.T) {
	for text, want := range map[string]string{
		"pi/128": "pi/128", "-3*pi/4": "-3*pi/4", "3pi/4": "3*pi/4", "0.25 * PI": "pi/4", "π*3/8": "3*pi/8",
		"1e-13": "1e-13", "-0.5": "-0.5", "2*pi": "2*pi",
	} {
		if angle, err := parseAngle(text); err != nil || angle.String() != want {
			t.Errorf("%s gives %v, %v; want %s", text, angle, err, want)
		}
	}
	for _, text := range []string{"", "nan", "inf", "pi/0", "pie", "1..2*pi", "pi/99999999999999999999"} {
		if angle, err := parseAngle(text); err == nil {
			t.Errorf("%q gives %v", text, angle)
		}
	}
}
