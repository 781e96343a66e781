;;; Type many cases into one Emacs, and write out the text that each leaves.  -*- lexical-binding: t -*-

;; A timer hands over one key whenever Emacs waits for input.  Keys sent ahead through the terminal
;; would be thrown away at every error.  As (t . KEY), a key counts as typed, for macros and prefix keys.

(setq native-comp-deferred-compilation nil)

(require 'json)

(defvar driver-folder (getenv "HOME"))
(defvar driver-cases (with-temp-buffer
                       (insert-file-contents (expand-file-name "cases.json" driver-folder))
                       (let ((json-array-type 'list)) (json-read))))
(defvar driver-keys nil)
(defvar driver-buffer nil)
(defvar driver-results nil)
(defvar driver-phase 'start)

(mapc #'require '(rect kmacro dabbrev novice bookmark hippie-exp))

(defconst driver-global-map (copy-keymap global-map))

(defconst driver-variables
  (mapcar (lambda (name) (cons name (copy-tree (symbol-value name))))
          '(kill-ring kill-ring-yank-pointer register-alist killed-rectangle string-rectangle-history
            search-ring regexp-search-ring query-replace-defaults query-replace-history minibuffer-history
            extended-command-history command-history global-mark-ring last-kbd-macro defining-kbd-macro
            kmacro-ring kmacro-counter kmacro-counter-format kmacro-default-counter-format kmacro-last-counter
            kmacro-initial-counter-value last-command real-last-command last-repeatable-command this-command
            last-prefix-arg prefix-arg overriding-terminal-local-map disabled-command-function
            temporary-goal-column regexp-history bookmark-alist isearch-last-case-fold-search)))

(defun driver-start-case (text keys)
  (dolist (buffer (buffer-list))
    (when (string-match-p "\\`\\(case\\|\\*\\(Help\\|Completions\\|Disabled\\|Occur\\|scratch\\)\\)" (buffer-name buffer))
      (with-current-buffer buffer (set-buffer-modified-p nil))
      (kill-buffer buffer)))
  (pcase-dolist (`(,name . ,value) driver-variables)
    (set name (copy-tree value)))
  (dolist (name '(upcase-region downcase-region set-goal-column narrow-to-region))
    (put name 'disabled t))
  (use-global-map (copy-keymap driver-global-map))
  (electric-pair-mode -1)
  (delete-selection-mode -1)
  (kill-all-abbrevs)
  (dabbrev--reset-global-variables)
  (switch-to-buffer (setq driver-buffer (get-buffer-create "case")))
  (delete-other-windows)
  (insert text)
  (setq buffer-file-name (expand-file-name "case" driver-folder) default-directory (file-name-as-directory driver-folder))
  (write-region nil nil buffer-file-name nil t)
  (goto-char (point-min))
  (set-buffer-modified-p nil)
  (setq buffer-undo-list nil driver-keys (append keys nil)))

(defun driver-step ()
  (cond
   (unread-command-events)
   (driver-keys (setq unread-command-events (list (cons t (pop driver-keys)))))
   ((eq driver-phase 'typing)
    (push (with-current-buffer driver-buffer (widen) (buffer-substring-no-properties (point-min) (point-max)))
          driver-results)
    (setq driver-phase 'start driver-keys (list ?\C-g ?\C-g ?\C-g)))
   (driver-cases
    (setq driver-phase 'typing)
    (apply #'driver-start-case (pop driver-cases)))
   (t
    (with-temp-file (expand-file-name "results.json" driver-folder)
      (setq buffer-file-coding-system 'utf-8-unix)
      (insert (json-encode (vconcat (nreverse driver-results)))))
    (kill-emacs))))

;; kakite has no Lisp whose symbols could be completed.
(setq hippie-expand-try-functions-list
      (seq-remove (lambda (name) (string-match-p "lisp" (symbol-name name))) hippie-expand-try-functions-list))
(setq create-lockfiles nil save-abbrevs nil bookmark-save-flag nil)
(setq ring-bell-function #'ignore suggest-key-bindings nil blink-matching-paren nil)
(advice-add 'sit-for :override #'ignore)
(add-hook 'window-setup-hook (lambda () (run-at-time t 0.0005 #'driver-step)))
