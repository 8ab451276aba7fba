;; The control operators, under their public names.

;;; Prompt tags

(struct continuation-prompt-tag (name))
