"""Earth pressure (土圧): closed forms, trial wedges, and the choice between them."""
